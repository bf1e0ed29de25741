<ParameterList name="MueLu">
  <!-- Aligned aggregates on the finest level, handed to MueLu's own TentativePFactory and
       SaPFactory. Everything else, and all of the coarser levels, is stock smoothed aggregation. -->
  <ParameterList name="Factories">
    <ParameterList name="potential aggregates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: method" type="string" value="potential"/>
    </ParameterList>
    <ParameterList name="aggregates">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="spectral: selection" type="string" value="quality"/>
      <Parameter name="Agglomerates" type="string" value="potential aggregates"/>
    </ParameterList>
    <ParameterList name="coarse map">
      <Parameter name="factory" type="string" value="CoarseMapFactory"/>
      <Parameter name="Aggregates" type="string" value="aggregates"/>
    </ParameterList>
    <ParameterList name="tentative P">
      <Parameter name="factory" type="string" value="TentativePFactory"/>
      <Parameter name="Aggregates" type="string" value="aggregates"/>
      <Parameter name="CoarseMap" type="string" value="coarse map"/>
      <Parameter name="tentative: build coarse coordinates" type="bool" value="false"/>
    </ParameterList>
    <ParameterList name="null space">
      <Parameter name="factory" type="string" value="NullspaceFactory"/>
      <Parameter name="Nullspace" type="string" value="tentative P"/>
    </ParameterList>
    <ParameterList name="smoothed P">
      <Parameter name="factory" type="string" value="SaPFactory"/>
      <Parameter name="P" type="string" value="tentative P"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="coarse: max size" type="int" value="1000"/>
    <Parameter name="verbosity" type="string" value="none"/>
    <ParameterList name="Aligned">
      <Parameter name="numDesiredLevel" type="int" value="2"/>
      <Parameter name="P" type="string" value="smoothed P"/>
      <Parameter name="Nullspace" type="string" value="null space"/>
    </ParameterList>
    <ParameterList name="Stock">
      <Parameter name="startLevel" type="int" value="2"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
