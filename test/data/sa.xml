<?xml version="1.0" encoding="UTF-8"?>
<!-- Smoothed aggregation with little damping, é -->
<ParameterList name="MueLu">
  <Parameter name="verbosity" type="string" value="none"/>
  <Parameter name="coarse: max size" type="int" value="10"/>
  <Parameter name="sa: damping factor" type="double" value="0.5"/>
</ParameterList>
