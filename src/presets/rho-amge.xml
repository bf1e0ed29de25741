<ParameterList name="MueLu">
  <!-- Spectral AMGe as in Chartier et al. 2003: Neumann eigenproblems on staggered agglomerates,
       joined by a partition of unity, with fuzzy coarse elements. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
      <Parameter name="agglomeration: join threshold" type="double" value="0.45"/>
    </ParameterList>
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: method" type="string" value="stars"/>
      <Parameter name="agglomeration: sample spectra" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="bases">
      <Parameter name="factory" type="string" value="SpectralAggregationFactory"/>
      <Parameter name="spectral: selection" type="string" value="budget"/>
      <Parameter name="spectral: scaling" type="string" value="local"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="prolongator">
      <Parameter name="factory" type="string" value="PartitionOfUnityPFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Local bases" type="string" value="bases"/>
      <Parameter name="repartition: enable" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="coarse elements">
      <Parameter name="factory" type="string" value="FuzzyElementFactory"/>
      <Parameter name="coarse elements: type" type="string" value="fuzzy"/>
      <Parameter name="coarse elements: last are plain" type="bool" value="true"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="Local bases" type="string" value="bases"/>
      <Parameter name="P" type="string" value="prolongator"/>
    </ParameterList>
    <ParameterList name="coarse A">
      <Parameter name="factory" type="string" value="BlockRAPFactory"/>
      <Parameter name="P" type="string" value="prolongator"/>
      <ParameterList name="TransferFactories">
        <Parameter name="elements" type="string" value="coarse elements"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="smoother">
      <Parameter name="factory" type="string" value="BlockSmootherFactory"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
      <Parameter name="smoother: precision" type="string" value="double"/>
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
