<ParameterList name="MueLu">
  <!-- Plain aggregation as in Chen and Greenbaum 2015: on the finest level, potential aggregates are
       split along the anisotropy; below it, aggregates are formed pairwise. The K-cycle needs a
       flexible Krylov solver. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
    </ParameterList>
    <ParameterList name="potential aggregates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: method" type="string" value="potential"/>
    </ParameterList>
    <ParameterList name="aggregates">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="spectral: selection" type="string" value="quality"/>
      <Parameter name="Agglomerates" type="string" value="potential aggregates"/>
    </ParameterList>
    <ParameterList name="prolongator">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
      <Parameter name="Agglomerates" type="string" value="potential aggregates"/>
      <Parameter name="Local bases" type="string" value="aggregates"/>
      <Parameter name="repartition: enable" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="P" type="string" value="prolongator"/>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
    </ParameterList>
    <ParameterList name="coarsest solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
    </ParameterList>
  </ParameterList>

  <ParameterList name="Hierarchy">
    <Parameter name="max levels" type="int" value="20"/>
    <!-- Small, since a K-cycle visits the coarsest level many times. -->
    <Parameter name="coarse: max size" type="int" value="400"/>
    <Parameter name="cycle type" type="string" value="K"/>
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
