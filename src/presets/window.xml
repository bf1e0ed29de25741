<ParameterList name="MueLu">
  <!-- The window method as in Vassilevski 2010: the low modes of the normal matrix on overlapping
       windows, from the assembled matrix alone. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
    </ParameterList>
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: max unknowns" type="int" value="120"/>
      <Parameter name="agglomeration: staggered" type="bool" value="false"/>
    </ParameterList>
    <ParameterList name="prolongator">
      <Parameter name="factory" type="string" value="WindowPFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="P" type="string" value="prolongator"/>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
      <!-- Single precision would blur the null vector of a floating body. -->
      <Parameter name="smoother: precision" type="string" value="double"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="coarsest solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
      <!-- Overlapping modes may depend on each other, which makes coarse matrices singular. -->
      <Parameter name="coarse: shift" type="double" value="1e-13"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="max levels" type="int" value="10"/>
    <Parameter name="transpose: use implicit" type="bool" value="true"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="Blocks" type="string" value="node blocks"/>
      <Parameter name="P" type="string" value="prolongator"/>
      <Parameter name="R" type="string" value="NoFactory"/>
      <Parameter name="A" type="string" value="coarse A"/>
      <Parameter name="Smoother" type="string" value="smoother"/>
      <Parameter name="CoarseSolver" type="string" value="coarsest solver"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
