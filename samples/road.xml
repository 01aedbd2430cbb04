<?xml version="1.0" encoding="UTF-8"?>
<fcd-export>
  <timestep time="0.00">
    <vehicle id="bus" x="0.00" y="0.00" speed="1.00"/>
    <vehicle id="taxi" x="30.00" y="40.00" speed="1.00"/>
  </timestep>
  <timestep time="10.00">
    <vehicle id="bus" x="10.00" y="0.00" speed="1.00"/>
    <vehicle id="taxi" x="40.00" y="40.00" speed="1.00"/>
    <vehicle id="van" x="30.00" y="10.00" speed="1.00"/>
  </timestep>
  <timestep time="20.00">
    <vehicle id="bus" x="20.00" y="0.00" speed="1.00"/>
    <vehicle id="taxi" x="50.00" y="40.00" speed="1.00"/>
    <vehicle id="van" x="40.00" y="10.00" speed="1.00"/>
  </timestep>
  <timestep time="30.00">
    <vehicle id="bus" x="30.00" y="0.00" speed="1.00"/>
    <vehicle id="van" x="50.00" y="10.00" speed="1.00"/>
  </timestep>
  <timestep time="40.00">
    <vehicle id="bus" x="40.00" y="0.00" speed="1.00"/>
    <vehicle id="van" x="60.00" y="10.00" speed="1.00"/>
  </timestep>
</fcd-export>
