<ParameterList name="MueLu">
  <!-- Stock smoothed aggregation with MueLu's defaults, for comparison. It uses no elements, and
       wants "Nullspace" and "number of equations" in the "user data". -->
  <Parameter name="multigrid algorithm" type="string" value="sa"/>
  <Parameter name="verbosity" type="string" value="none"/>
</ParameterList>
