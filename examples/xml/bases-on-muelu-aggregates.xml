<ParameterList name="MueLu">
  <!-- MueLu makes the aggregates, and each gets the low modes of its elements. -->
  <ParameterList name="Factories">
    <ParameterList name="tentative P">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="RAPFactory"/>
      <ParameterList name="TransferFactories">
        <ParameterList name="coarse elements">
          <Parameter name="factory" type="string" value="FuzzyElementFactory"/>
          <Parameter name="P" type="string" value="tentative P"/>
        </ParameterList>
      </ParameterList>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="Blocks" type="string" value="NodeBlockFactory"/>
      <Parameter name="Agglomerates" type="string" value="UncoupledAggregationFactory"/>
      <Parameter name="Local bases" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="Ptent" type="string" value="tentative P"/>
      <Parameter name="A" type="string" value="coarse A"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
