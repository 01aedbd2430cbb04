# SPDX-License-Identifier: GPL-2.0-only
"""An ns-3 attribute on the command line takes effect, is refused, or is said to have no effect."""

import math

import pytest

GRID = ["--generate=grid", "--nodes=4", "--weight=power"]
WIFI = ["simulate", *GRID, "--link=wifi"]
LR_WPAN = ["simulate", *GRID, "--link=lr-wpan"]
LOSS_AT_40_M = 46.6777 + 30 * math.log10(40)


def to_dbm(watts):
    return 10 * math.log10(watts) + 30


@pytest.mark.parametrize("attribute, sensitivity, tolerance", [
    (None, -82 + 1e-6, 1e-9),
    ("ThresholdPreambleDetectionModel::MinimumRssi=-70", -70, 1e-5),
    ("WifiPhy::RxSensitivity=-75", -75, 1e-5),
    # Thermal noise in 20 MHz is -100.966 dBm, and detection needs 4 dB over it by default.
    ("WifiPhy::RxNoiseFigure=20", -100.966 + 20 + 4, 1e-3),
    ("ThresholdPreambleDetectionModel::Threshold=15", -100.966 + 7 + 15, 1e-3),
    # 64-QAM at the code rate 3/4 needs about 20 dB.
    ("WifiRemoteStationManager::NonUnicastMode=OfdmRate54Mbps", -100.966 + 7 + 20, 1.5),
])
def test_the_needed_power_follows_the_radio(minmax, attribute, sensitivity, tolerance):
    result = minmax.json(*WIFI, *([f"--ns3::{attribute}"] if attribute else []))
    assert result["status"] == "optimal" and result["arcs"] == 8
    assert to_dbm(result["bottleneck"]) == pytest.approx(sensitivity + LOSS_AT_40_M, abs=tolerance)


@pytest.mark.parametrize("run, attribute", [
    (WIFI, "WifiPhy::Slot=20us"),
    (WIFI, "WifiPhy::Sifs=30us"),
    (WIFI, "WifiMac::QosSupported=true"),
    (WIFI, "ConstantRateWifiManager::DataMode=OfdmRate12Mbps"),
    (WIFI, "WifiRemoteStationManager::RtsCtsThreshold=1"),
    (WIFI, "ConstantSpeedPropagationDelayModel::Speed=1e8"),
    (WIFI, "RandomVariableStream::Antithetic=true"),
    (LR_WPAN, "minmax::RadioTransceiver::LeastPower=-8"),
])
def test_these_change_the_run(minmax, run, attribute):
    result = minmax.json(*run, f"--ns3::{attribute}")
    assert result["status"] == "optimal" and not result["warnings"]
    assert result != minmax.json(*run)


def test_802_15_4_can_do_without_acknowledgements(minmax):
    run = ["lifetime", *GRID, "--link=lr-wpan", "--energy=first-order", "--until=1"]
    without = minmax.json(*run, "--ns3::LrWpanNetDevice::UseAcks=false")
    assert without["control_j"] < minmax.json(*run)["control_j"]


def test_a_list_of_gains_takes_the_power_that_is_given(minmax):
    gains = minmax.write("gains.csv", "source,target,gain\na,b,-100\nb,a,-100\n")
    run = ["simulate", f"--topology={gains}", "--link=wifi"]
    assert minmax.json(*run, status=2)["unreachable"] == ["b"]
    assert minmax.json(*run, "--ns3::WifiPhy::TxPowerStart=20")["bottleneck"] == -100
    assert "TxPowerStart" in minmax.refusal(*run, "--ns3::WifiPhy::TxPowerEnd=20")


@pytest.mark.parametrize("attribute, advice", [
    ("WifiPhy::TxPowerStart=20", "--range"),
    ("WifiPhy::TxPowerLevels=3", "--radio"),
    ("WifiPhy::TxGain=3", "--range"),
    ("WifiPhy::RxGain=3", "--range"),
    ("WifiPhy::ShortPlcpPreambleSupported=true", "802.11a"),
    ("ConstantRateWifiManager::DataMode=DsssRate1Mbps", "802.11a"),
    ("WifiRemoteStationManager::NonUnicastMode=HtMcs0", "802.11a"),
    ("LogDistancePropagationLossModel::Exponent=2", "--exponent"),
    ("LogDistancePropagationLossModel::ReferenceLoss=40", "--range"),
    ("FriisPropagationLossModel::Frequency=2.4e9", "--exponent"),
    ("NakagamiPropagationLossModel::m0=3", "--fading"),
    ("SpectrumChannel::MaxLossDb=90", "--range"),
    ("RateErrorModel::ErrorRate=0.1", "--loss"),
    ("UniformRandomVariable::Max=2", "--RngRun"),
    ("RandomVariableStream::Stream=7", "--RngRun"),
    ("RandomWalk2dMobilityModel::Time=1s", "--speed"),
    ("BasicEnergySource::BasicEnergySourceInitialEnergyJ=1", "--battery"),
    ("WifiRadioEnergyModel::IdleCurrentA=0.1", "--energy"),
    ("CosineAntennaModel::MaxGain=3", "--beamwidth"),
    ("Application::StartTime=1s", "--start"),
])
def test_these_are_refused_with_advice(minmax, attribute, advice):
    assert advice in minmax.refusal(*WIFI, f"--ns3::{attribute}")


@pytest.mark.parametrize("attribute, option", [
    ("IdealChannel::Loss=0.1", "--loss=0.2"),
    ("IdealChannel::Broadcast=true", "--link=ideal-unicast"),
    ("MinMaxApplication::PacketSize=10", "--packet-size=20"),
    ("MinMaxApplication::PacketInterval=2s", "--interval=3"),
])
def test_an_option_does_not_override_its_attribute(minmax, attribute, option):
    refusal = minmax.refusal("lifetime", *GRID, f"--ns3::minmax::{attribute}", option)
    assert option.partition("=")[0] in refusal


@pytest.mark.parametrize("run, attribute, need", [
    (LR_WPAN, "WifiPhy::RxNoiseFigure=20", "--link=wifi"),
    (WIFI, "LrWpanNetDevice::UseAcks=false", "--link=lr-wpan"),
    (WIFI, "minmax::IdealChannel::Loss=0.5", "--link=ideal"),
    (WIFI, "PcapFileWrapper::CaptureSize=40", "--pcap"),
    (WIFI, "Ipv4L3Protocol::DefaultTtl=3", "a script"),
    (["lifetime", *GRID, "--until=3"], "minmax::EnergyMeter::IdlePower=1", "--energy=radio"),
    (["solve", *GRID], "LogDistancePropagationLossModel::Exponent=2", "solve"),
])
def test_these_are_said_to_have_no_effect(minmax, run, attribute, need):
    result = minmax.json(*run, f"--ns3::{attribute}")
    assert "no effect" in result["warnings"][0] and need in result["warnings"].pop(0)
    assert result == minmax.json(*run)
