<ParameterList name="Stratimikos">
  <Parameter name="Linear Solver Type" type="string" value="Belos"/>
  <ParameterList name="Linear Solver Types">
    <ParameterList name="Belos">
      <Parameter name="Solver Type" type="string" value="Pseudo Block CG"/>
      <ParameterList name="Solver Types">
        <ParameterList name="Pseudo Block CG">
          <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
          <Parameter name="Maximum Iterations" type="int" value="30"/>
        </ParameterList>
      </ParameterList>
    </ParameterList>
  </ParameterList>

  <Parameter name="Preconditioner Type" type="string" value="MueLuAMGe"/>
  <ParameterList name="Preconditioner Types">
    <ParameterList name="MueLuAMGe">
      <Parameter name="multigrid algorithm" type="string" value="spectral"/>
      <Parameter name="spectral: threshold" type="double" value="0.05"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
