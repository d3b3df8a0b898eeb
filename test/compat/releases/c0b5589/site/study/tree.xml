<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <label>The plant loses its cooling</label>
      <or>
        <gate name="low-flow"/>
        <gate name="no-heat-sink"/>
      </or>
    </define-gate>
    <define-gate name="low-flow">
      <label>Two of the three trains are down</label>
      <atleast min="2">
        <gate name="train-a"/>
        <gate name="train-b"/>
        <gate name="train-c"/>
      </atleast>
    </define-gate>
    <define-gate name="train-a">
      <or>
        <basic-event name="pump-a"/>
        <basic-event name="valve-a"/>
        <basic-event name="controller-1"/>
      </or>
    </define-gate>
    <define-gate name="train-b">
      <label>Either controller can drive this train</label>
      <or>
        <basic-event name="pump-b"/>
        <basic-event name="valve-b"/>
        <gate name="no-control"/>
      </or>
    </define-gate>
    <define-gate name="train-c">
      <or>
        <basic-event name="pump-c"/>
        <basic-event name="valve-c"/>
        <basic-event name="controller-2"/>
      </or>
    </define-gate>
    <define-gate name="no-control">
      <and>
        <basic-event name="controller-1"/>
        <basic-event name="controller-2"/>
      </and>
    </define-gate>
    <define-gate name="no-heat-sink">
      <and>
        <basic-event name="exchanger-1"/>
        <basic-event name="exchanger-2"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="pump-a"/>
    <define-basic-event name="pump-b"/>
    <define-basic-event name="pump-c"/>
    <define-basic-event name="valve-a"/>
    <define-basic-event name="valve-b"/>
    <define-basic-event name="valve-c"/>
    <define-basic-event name="controller-1"/>
    <define-basic-event name="controller-2"/>
    <define-basic-event name="exchanger-1"/>
    <define-basic-event name="exchanger-2"/>
  </model-data>
</opsa-mef>
