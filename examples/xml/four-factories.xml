<ParameterList name="MueLu">
  <!-- The four spectral factories, with stock MueLu, Ifpack2 and Amesos2 for everything else. -->
  <ParameterList name="Factories">
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
    </ParameterList>
    <ParameterList name="bases">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="spectral: threshold" type="double" value="0.05"/>
    </ParameterList>
    <ParameterList name="tentative P">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Local bases" type="string" value="bases"/>
    </ParameterList>
    <ParameterList name="coarse elements">
      <Parameter name="factory" type="string" value="FuzzyElementFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="smoothed P">
      <Parameter name="factory" type="string" value="SaPFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="R">
      <Parameter name="factory" type="string" value="TransPFactory"/>
      <Parameter name="P" type="string" value="smoothed P"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="RAPFactory"/>
      <Parameter name="P" type="string" value="smoothed P"/>
      <Parameter name="R" type="string" value="R"/>
      <ParameterList name="TransferFactories">
        <Parameter name="elements" type="string" value="coarse elements"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="TrilinosSmoother"/>
      <Parameter name="type" type="string" value="RELAXATION"/>
      <ParameterList name="ParameterList">
        <Parameter name="relaxation: type" type="string" value="Symmetric Gauss-Seidel"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="coarse: max size" type="int" value="1000"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="P" type="string" value="smoothed P"/>
      <Parameter name="R" type="string" value="R"/>
      <Parameter name="A" type="string" value="coarse A"/>
      <Parameter name="Smoother" type="string" value="smoother"/>
      <Parameter name="CoarseSolver" type="string" value="DirectSolver"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
