<ParameterList name="MueLu">
  <!-- No multigrid: a sparse factorization with pivoting, for any matrix whose factor fits. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
    </ParameterList>
    <ParameterList name="solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
      <Parameter name="system: equations" type="string" value="source"/>
      <Parameter name="coarse: max megabytes" type="int" value="2000000000"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="max levels" type="int" value="1"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="Blocks" type="string" value="node blocks"/>
      <Parameter name="CoarseSolver" type="string" value="solver"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
