<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="mix.lp"
   objectiveValue="16.5"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="2"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="0"
   maxDualResidual="2.2204460492503131e-16"
   maxX="4.5"
   maxPi="1.4000000000000001"
   maxSlack="5"
   maxRedCost="2.4000000000000004"
   kappa="5.5999999999999996"/>
 <linearConstraints>
  <constraint name="flour" index="0" status="LL" slack="0" dual="1.4000000000000001"/>
  <constraint name="oven" index="1" status="LL" slack="0" dual="0.19999999999999996"/>
  <constraint name="staff" index="2" status="BS" slack="-5" dual="0"/>
 </linearConstraints>
 <variables>
  <variable name="bread" index="0" status="BS" value="4.5" reducedCost="0"/>
  <variable name="cake" index="1" status="BS" value="1.5" reducedCost="0"/>
  <variable name="pie" index="2" status="LL" value="0" reducedCost="-1.2"/>
  <variable name="waste" index="3" status="LL" value="0" reducedCost="-2.4000000000000004"/>
 </variables>
</CPLEXSolution>
