<ParameterList name="MueLu">
  <!-- Stock smoothed aggregation, with its null space, on our agglomerates. -->
  <ParameterList name="Hierarchy">
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="All">
      <Parameter name="Blocks" type="string" value="NodeBlockFactory"/>
      <Parameter name="Aggregates" type="string" value="ElementAgglomerationFactory"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
