<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up firewater system. Its laws are in data.xml. -->
<opsa-mef>
  <define-fault-tree name="firewater">
    <define-gate name="no-deluge">
      <label>A fire would not be doused</label>
      <or>
        <gate name="no-water"/>
        <gate name="no-release"/>
        <gate name="no-spray"/>
      </or>
    </define-gate>
    <define-gate name="no-water">
      <label>The ring main has no pressure</label>
      <or>
        <gate name="no-source"/>
        <gate name="no-pumping"/>
        <gate name="ring-cut"/>
      </or>
    </define-gate>
    <define-gate name="no-source">
      <label>Neither tank can supply</label>
      <and>
        <gate name="source-a"/>
        <gate name="source-b"/>
      </and>
    </define-gate>
    <define-gate name="source-a">
      <label>Tank A cannot supply</label>
      <or>
        <basic-event name="tank-a"/>
        <basic-event name="strainer-a"/>
        <basic-event name="suction-left-shut-a"/>
      </or>
    </define-gate>
    <define-gate name="source-b">
      <label>Tank B cannot supply</label>
      <or>
        <basic-event name="tank-b"/>
        <basic-event name="strainer-b"/>
        <basic-event name="suction-left-shut-b"/>
      </or>
    </define-gate>
    <define-gate name="no-pumping">
      <label>All three trains are down</label>
      <and>
        <gate name="train-1"/>
        <gate name="train-2"/>
        <gate name="train-3"/>
      </and>
    </define-gate>
    <define-gate name="train-1">
      <label>Train 1 delivers nothing</label>
      <or>
        <basic-event name="pump-1"/>
        <basic-event name="check-flap-1"/>
        <basic-event name="coupling-1"/>
        <basic-event name="pressure-switch-1"/>
        <gate name="drive-1"/>
      </or>
    </define-gate>
    <define-gate name="train-2">
      <label>Train 2 delivers nothing</label>
      <or>
        <basic-event name="pump-2"/>
        <basic-event name="check-flap-2"/>
        <basic-event name="coupling-2"/>
        <basic-event name="pressure-switch-2"/>
        <gate name="drive-2"/>
      </or>
    </define-gate>
    <define-gate name="train-3">
      <label>Train 3 delivers nothing</label>
      <or>
        <basic-event name="pump-3"/>
        <basic-event name="check-flap-3"/>
        <basic-event name="coupling-3"/>
        <basic-event name="pressure-switch-3"/>
        <gate name="drive-3"/>
      </or>
    </define-gate>
    <define-gate name="drive-1">
      <label>The motor of train 1 does not turn</label>
      <or>
        <basic-event name="motor-1"/>
        <basic-event name="starter-1"/>
        <gate name="bus-a"/>
      </or>
    </define-gate>
    <define-gate name="drive-2">
      <label>The motor of train 2 does not turn</label>
      <or>
        <basic-event name="motor-2"/>
        <basic-event name="starter-2"/>
        <gate name="bus-b"/>
      </or>
    </define-gate>
    <define-gate name="drive-3">
      <label>The diesel engine does not run</label>
      <or>
        <basic-event name="engine"/>
        <basic-event name="fuel-line"/>
        <gate name="no-cranking"/>
      </or>
    </define-gate>
    <define-gate name="no-cranking">
      <label>Both starting batteries are flat</label>
      <and>
        <basic-event name="start-battery-1"/>
        <basic-event name="start-battery-2"/>
      </and>
    </define-gate>
    <define-gate name="bus-a">
      <label>Bus A is dead</label>
      <or>
        <basic-event name="transformer-a"/>
        <basic-event name="breaker-a"/>
        <basic-event name="grid-lost-in-fire"/>
      </or>
    </define-gate>
    <define-gate name="bus-b">
      <label>Bus B is dead</label>
      <or>
        <basic-event name="transformer-b"/>
        <basic-event name="breaker-b"/>
        <basic-event name="grid-lost-in-fire"/>
      </or>
    </define-gate>
    <define-gate name="ring-cut">
      <label>Both ways round the ring are blocked</label>
      <and>
        <gate name="ring-east"/>
        <gate name="ring-west"/>
      </and>
    </define-gate>
    <define-gate name="ring-east">
      <label>The east way is blocked</label>
      <or>
        <basic-event name="pipe-east"/>
        <basic-event name="section-left-shut-east"/>
      </or>
    </define-gate>
    <define-gate name="ring-west">
      <label>The west way is blocked</label>
      <or>
        <basic-event name="pipe-west"/>
        <basic-event name="section-left-shut-west"/>
      </or>
    </define-gate>
    <define-gate name="no-release">
      <label>Nothing calls for water</label>
      <and>
        <gate name="no-automatic-release"/>
        <gate name="no-manual-release"/>
      </and>
    </define-gate>
    <define-gate name="no-automatic-release">
      <label>The automatic release fails</label>
      <or>
        <gate name="fire-unseen"/>
        <gate name="no-logic"/>
      </or>
    </define-gate>
    <define-gate name="fire-unseen">
      <label>Fewer than two of the four channels see the fire</label>
      <atleast min="3">
        <gate name="channel-1"/>
        <gate name="channel-2"/>
        <gate name="channel-3"/>
        <gate name="channel-4"/>
      </atleast>
    </define-gate>
    <define-gate name="channel-1">
      <label>Channel 1 is blind</label>
      <or>
        <basic-event name="detector-1"/>
        <basic-event name="loop-cable-1"/>
        <basic-event name="input-card-1"/>
      </or>
    </define-gate>
    <define-gate name="channel-2">
      <label>Channel 2 is blind</label>
      <or>
        <basic-event name="detector-2"/>
        <basic-event name="loop-cable-2"/>
        <basic-event name="input-card-2"/>
      </or>
    </define-gate>
    <define-gate name="channel-3">
      <label>Channel 3 is blind</label>
      <or>
        <basic-event name="detector-3"/>
        <basic-event name="loop-cable-3"/>
        <basic-event name="input-card-3"/>
      </or>
    </define-gate>
    <define-gate name="channel-4">
      <label>Channel 4 is blind</label>
      <or>
        <basic-event name="detector-4"/>
        <basic-event name="loop-cable-4"/>
        <basic-event name="input-card-4"/>
      </or>
    </define-gate>
    <define-gate name="no-logic">
      <label>Both panels are down</label>
      <and>
        <gate name="panel-a"/>
        <gate name="panel-b"/>
      </and>
    </define-gate>
    <define-gate name="panel-a">
      <label>Panel A is down</label>
      <or>
        <basic-event name="processor-a"/>
        <gate name="panel-supply-a"/>
      </or>
    </define-gate>
    <define-gate name="panel-supply-a">
      <label>Panel A has no power</label>
      <and>
        <gate name="bus-a"/>
        <basic-event name="panel-battery-a"/>
      </and>
    </define-gate>
    <define-gate name="panel-b">
      <label>Panel B is down</label>
      <or>
        <basic-event name="processor-b"/>
        <gate name="panel-supply-b"/>
      </or>
    </define-gate>
    <define-gate name="panel-supply-b">
      <label>Panel B has no power</label>
      <and>
        <gate name="bus-b"/>
        <basic-event name="panel-battery-b"/>
      </and>
    </define-gate>
    <define-gate name="no-manual-release">
      <label>Nobody releases by hand</label>
      <or>
        <basic-event name="operator-too-late"/>
        <basic-event name="call-point"/>
      </or>
    </define-gate>
    <define-gate name="no-spray">
      <label>The water does not reach the fire</label>
      <or>
        <gate name="both-skids-shut"/>
        <basic-event name="nozzles-blocked"/>
      </or>
    </define-gate>
    <define-gate name="both-skids-shut">
      <label>Neither deluge skid opens</label>
      <and>
        <gate name="skid-1"/>
        <gate name="skid-2"/>
      </and>
    </define-gate>
    <define-gate name="skid-1">
      <label>Skid 1 stays shut</label>
      <or>
        <basic-event name="valve-1"/>
        <basic-event name="solenoid-1"/>
      </or>
    </define-gate>
    <define-gate name="skid-2">
      <label>Skid 2 stays shut</label>
      <or>
        <basic-event name="valve-2"/>
        <basic-event name="solenoid-2"/>
      </or>
    </define-gate>
  </define-fault-tree>
</opsa-mef>
