<ParameterList name="MueLu">
  <!-- The default method: Schur complement eigenproblems on node aggregates, with P smoothed. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
      <Parameter name="agglomeration: join threshold" type="double" value="0.45"/>
      <Parameter name="agglomeration: try plain" type="bool" value="true"/>
      <Parameter name="agglomeration: recover elements" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: sample spectra" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="bases">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="tentative P">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Local bases" type="string" value="bases"/>
      <Parameter name="repartition: enable" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="coarse elements">
      <Parameter name="factory" type="string" value="FuzzyElementFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="smoothed P">
      <Parameter name="factory" type="string" value="BlockSaPFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="P" type="string" value="smoothed P"/>
      <ParameterList name="TransferFactories">
        <Parameter name="elements" type="string" value="coarse elements"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Domains" type="string" value="bases"/>
    </ParameterList>
    <ParameterList name="coarsest solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="max levels" type="int" value="10"/>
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
