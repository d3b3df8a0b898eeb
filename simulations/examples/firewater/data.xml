<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up laws, in hours. Those of the pumps, valves and detectors give way to their suppliers' curves. -->
<opsa-mef>
  <model-data>
    <define-parameter name="strainer" unit="hours-1"><float value="6e-7"/></define-parameter>
    <define-parameter name="check-flap" unit="hours-1"><float value="3e-7"/></define-parameter>
    <define-parameter name="switch" unit="hours-1"><float value="4e-7"/></define-parameter>
    <define-parameter name="starter" unit="hours-1"><float value="5e-7"/></define-parameter>
    <define-parameter name="pipe" unit="hours-1"><float value="1e-7"/></define-parameter>
    <define-parameter name="transformer" unit="hours-1"><float value="3.5e-7"/></define-parameter>
    <define-parameter name="breaker" unit="hours-1"><float value="2.5e-7"/></define-parameter>
    <define-parameter name="cable" unit="hours-1"><float value="1.5e-7"/></define-parameter>
    <define-parameter name="card" unit="hours-1"><float value="2e-7"/></define-parameter>
    <define-parameter name="processor" unit="hours-1"><float value="7e-7"/></define-parameter>
    <define-parameter name="solenoid" unit="hours-1"><float value="4.5e-7"/></define-parameter>
    <define-basic-event name="tank-a"><Weibull><float value="900000"/><float value="2.5"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="strainer-a"><exponential><parameter name="strainer"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="suction-left-shut-a"><float value="0.003"/></define-basic-event>
    <define-basic-event name="tank-b"><Weibull><float value="900000"/><float value="2.5"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="strainer-b"><exponential><parameter name="strainer"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="suction-left-shut-b"><float value="0.003"/></define-basic-event>
    <define-basic-event name="pump-1"><Weibull><float value="190000"/><float value="1.7"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="check-flap-1"><exponential><parameter name="check-flap"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="coupling-1"><Weibull><float value="400000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="pressure-switch-1"><exponential><parameter name="switch"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="pump-2"><Weibull><float value="190000"/><float value="1.7"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="check-flap-2"><exponential><parameter name="check-flap"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="coupling-2"><Weibull><float value="400000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="pressure-switch-2"><exponential><parameter name="switch"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="pump-3"><Weibull><float value="190000"/><float value="1.7"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="check-flap-3"><exponential><parameter name="check-flap"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="coupling-3"><Weibull><float value="400000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="pressure-switch-3"><exponential><parameter name="switch"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="motor-1"><Weibull><float value="300000"/><float value="1.6"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="starter-1"><exponential><parameter name="starter"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="motor-2"><Weibull><float value="300000"/><float value="1.6"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="starter-2"><exponential><parameter name="starter"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="engine"><Weibull><float value="220000"/><float value="1.8"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="fuel-line"><exponential><parameter name="pipe"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="start-battery-1"><Weibull><float value="110000"/><float value="3"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="start-battery-2"><Weibull><float value="110000"/><float value="3"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="transformer-a"><exponential><parameter name="transformer"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="breaker-a"><exponential><parameter name="breaker"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="transformer-b"><exponential><parameter name="transformer"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="breaker-b"><exponential><parameter name="breaker"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="grid-lost-in-fire"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pipe-east"><exponential><parameter name="pipe"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="section-left-shut-east"><float value="0.003"/></define-basic-event>
    <define-basic-event name="pipe-west"><exponential><parameter name="pipe"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="section-left-shut-west"><float value="0.003"/></define-basic-event>
    <define-basic-event name="detector-1"><exponential><float value="1.2e-6"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="loop-cable-1"><exponential><parameter name="cable"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="input-card-1"><exponential><parameter name="card"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="detector-2"><exponential><float value="1.2e-6"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="loop-cable-2"><exponential><parameter name="cable"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="input-card-2"><exponential><parameter name="card"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="detector-3"><exponential><float value="1.2e-6"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="loop-cable-3"><exponential><parameter name="cable"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="input-card-3"><exponential><parameter name="card"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="detector-4"><exponential><float value="1.2e-6"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="loop-cable-4"><exponential><parameter name="cable"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="input-card-4"><exponential><parameter name="card"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="processor-a"><exponential><parameter name="processor"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="panel-battery-a"><Weibull><float value="110000"/><float value="3"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="processor-b"><exponential><parameter name="processor"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="panel-battery-b"><Weibull><float value="110000"/><float value="3"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="operator-too-late"><float value="0.1"/></define-basic-event>
    <define-basic-event name="call-point"><exponential><parameter name="switch"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="nozzles-blocked"><Weibull><float value="1500000"/><float value="2"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="valve-1"><Weibull><float value="240000"/><float value="1.4"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
    <define-basic-event name="valve-2"><Weibull><float value="240000"/><float value="1.4"/><float value="0"/><system-mission-time/></Weibull></define-basic-event>
  </model-data>
  <define-CCF-group name="solenoids" model="beta-factor">
    <members><basic-event name="solenoid-1"/><basic-event name="solenoid-2"/></members>
    <distribution><exponential><parameter name="solenoid"/><system-mission-time/></exponential></distribution>
    <factor level="2"><float value="0.05"/></factor>
  </define-CCF-group>
</opsa-mef>
