<?xml version="1.0" encoding="UTF-8"?>
<!-- <configuration><fcd-output.geo value="false"/></configuration> -->
<fcd-export>
  <timestep time="0.00"><person id="tag" x="4.00" y="0.00" speed="1.12"/></timestep>
  <timestep time="00:00:02"><person id="tag" x="6.00" y="1.00" speed="1.12"/></timestep>
</fcd-export>
