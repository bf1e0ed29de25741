<ParameterList name="MueLu">
  <!-- AMGe as in Kolev and Vassilevski 2006: on each agglomerate, the interpolation of least energy
       that fits the null space, joined by the agglomerates' norms, with Galerkin coarse elements. -->
  <ParameterList name="Factories">
    <ParameterList name="node blocks">
      <Parameter name="factory" type="string" value="NodeBlockFactory"/>
    </ParameterList>
    <ParameterList name="agglomerates">
      <Parameter name="factory" type="string" value="ElementAgglomerationFactory"/>
      <Parameter name="agglomeration: method" type="string" value="factors"/>
      <Parameter name="agglomeration: staggered" type="bool" value="false"/>
      <Parameter name="agglomeration: sample spectra" type="bool" value="true"/>
    </ParameterList>
    <ParameterList name="prolongator">
      <Parameter name="factory" type="string" value="EnergyMinimizationPFactory"/>
      <Parameter name="energy: mode threshold" type="double" value="0.04"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="coarse elements">
      <Parameter name="factory" type="string" value="FuzzyElementFactory"/>
      <Parameter name="coarse elements: type" type="string" value="local"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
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
      <!-- Single precision would blur the null vector of a floating body. -->
      <Parameter name="smoother: precision" type="string" value="double"/>
      <Parameter name="Agglomerates" type="string" value="agglomerates"/>
    </ParameterList>
    <ParameterList name="coarsest solver">
      <Parameter name="factory" type="string" value="DirectSolverFactory"/>
      <!-- A basis by moments holds the null vector of a floating body only nearly. -->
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
