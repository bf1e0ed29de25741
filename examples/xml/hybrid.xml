<ParameterList name="MueLu">
  <!-- One spectral coarsening, then stock smoothed aggregation, which takes the user's null space
       from the spectral level. -->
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
    <ParameterList name="smoothed P">
      <Parameter name="factory" type="string" value="BlockSaPFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="P" type="string" value="smoothed P"/>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="coarse: max size" type="int" value="1000"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="Spectral">
      <Parameter name="numDesiredLevel" type="int" value="2"/>
      <Parameter name="P" type="string" value="smoothed P"/>
      <Parameter name="A" type="string" value="coarse A"/>
      <Parameter name="Nullspace" type="string" value="tentative P"/>
      <Parameter name="Smoother" type="string" value="smoother"/>
    </ParameterList>
    <ParameterList name="Stock">
      <Parameter name="startLevel" type="int" value="2"/>
      <Parameter name="Smoother" type="string" value="smoother"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
