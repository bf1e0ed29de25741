<ParameterList name="MueLu">
  <!-- Two levels for symmetric indefinite systems, after Fish, Qu and Suvorov 1999: aggregates by
       stiffness, the local modes of smallest magnitude, SSOR, and a pivoting coarse solver. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
    </ParameterList>
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
      <Parameter name="agglomeration: method" type="string" value="stiffness"/>
    </ParameterList>
    <ParameterList name="bases">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="spectral: problem" type="string" value="neumann"/>
    </ParameterList>
    <ParameterList name="tentative P">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Local bases" type="string" value="bases"/>
    </ParameterList>
    <ParameterList name="smoothed P">
      <Parameter name="factory" type="string" value="BlockSaPFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
      <Parameter name="P" type="string" value="smoothed P"/>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
    </ParameterList>
    <ParameterList name="coarsest solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
      <Parameter name="system: equations" type="string" value="auto"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="max levels" type="int" value="2"/>
    <Parameter name="transpose: use implicit" type="bool" value="true"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="Blocks" type="string" value="node blocks"/>
      <Parameter name="P" type="string" value="smoothed P"/>
      <Parameter name="R" type="string" value="NoFactory"/>
      <Parameter name="A" type="string" value="coarse A"/>
      <Parameter name="Smoother" type="string" value="smoother"/>
      <Parameter name="CoarseSolver" type="string" value="coarsest solver"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
