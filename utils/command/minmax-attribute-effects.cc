// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-attribute-effects.h"

#include "minmax-attributes.h"
#include "minmax-simulation-options.h"

#include "ns3/minmax-engine-names.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"
#include "ns3/type-id.h"

#include <iterator>
#include <utility>

namespace ns3::minmax
{
namespace
{

/// An attribute that was given as `--ns3::Type::Attribute`.
class GivenAttribute
{
  public:
    explicit GivenAttribute(const std::string& path)
        : m_path(path.substr(std::string_view("ns3::").size())),
          m_type(TypeId::LookupByName(path.substr(0, path.rfind("::"))))
    {
    }

    /// \param names with blanks between: attributes as `Type::Attribute`, types, or groups of types
    bool IsAmong(std::string_view names) const
    {
        return IsOneOf(m_path, names) || IsOneOf(m_path.substr(0, m_path.rfind("::")), names) ||
               IsOneOf(m_type.GetGroupName(), names);
    }

    bool IsOfKind(const std::string& baseType) const
    {
        TypeId base;
        return TypeId::LookupByNameFailSafe("ns3::" + baseType, &base) && m_type.IsChildOf(base);
    }

    [[noreturn]] void Refuse(const std::string& advice) const
    {
        throw InputError("--ns3::" + m_path + ": " + advice);
    }

  private:
    std::string m_path;
    TypeId m_type;
};

// These are listed, and the rest of each link's attributes refused, so that one which a later ns-3
// adds is never taken for effective.
constexpr std::string_view HONOURED_ON_WIFI =
    "ConstantRateWifiManager FcfsWifiQueueScheduler TableBasedErrorRateModel "
    "ThresholdPreambleDetectionModel WifiMacQueue WifiMac::QosSupported WifiPhy::Antennas "
    "WifiPhy::CcaEdThreshold WifiPhy::CcaSensitivity WifiPhy::FrameCaptureModel "
    "WifiPhy::PostReceptionErrorModel WifiPhy::PowerDensityLimit WifiPhy::RxNoiseFigure "
    "WifiPhy::RxSensitivity WifiPhy::Sifs WifiPhy::Slot WifiPhy::TxPowerStart WifiPhy::TxPowerEnd "
    "WifiMac::FrameRetryLimit WifiRemoteStationManager::MaxSlrc WifiRemoteStationManager::MaxSsrc "
    "WifiRemoteStationManager::NonUnicastMode WifiRemoteStationManager::RtsCtsThreshold";
constexpr std::string_view HONOURED_ON_LR_WPAN =
    "LrWpanNetDevice::UseAcks LrWpanPhy::PostReceptionErrorModel";

/// Refuses what the command decides by an option, whichever link it runs.
void
RefuseIfAnOptionDecides(const GivenAttribute& attribute)
{
    const std::initializer_list<std::pair<const char*, const char*>> advice{
        {"LogDistancePropagationLossModel::Exponent", "use --exponent instead"},
        {"NakagamiPropagationLossModel", "use --fading instead"},
        {"RangePropagationLossModel SpectrumChannel::MaxLossDb", "use --range instead"},
        {"WifiPhy::TxGain WifiPhy::RxGain",
         "the nodes would take a gain for a shorter path; use --range for a longer reach"},
        {"WifiPhy::TxPowerLevels WifiRemoteStationManager::DefaultTxPowerLevel",
         "use --radio for a chip's power levels, and --range for the full power"},
        {"WifiPhy::PreambleDetectionModel",
         "use the attributes of ns3::ThresholdPreambleDetectionModel instead"},
        {"WifiNetDevice::Mtu WifiRemoteStationManager::FragmentationThreshold",
         "frames are sent whole; use --packet-size of lifetime instead"},
        {"FrameCaptureModel SimpleFrameCaptureModel",
         "give it in brackets, as in --ns3::WifiPhy::FrameCaptureModel="
         "ns3::SimpleFrameCaptureModel[Margin=5]"},
        {"minmax::MinMaxApplication::Engine", "use --tree of lifetime instead"},
        {"Application::StartTime", "use --start instead"},
        {"RandomVariableStream::Stream", "the command assigns the streams; use --RngRun instead"},
        {"Mobility", "use --speed and --side, or a --topology with movement, instead"},
        {"Energy LinearWifiTxCurrentModel",
         "the command has energy models of its own; use --battery, and --energy or --radio of "
         "lifetime, instead"},
        {"Antenna", "use --beamwidth of lifetime instead"},
    };
    for (const auto& [names, text] : advice)
    {
        if (attribute.IsAmong(names))
        {
            attribute.Refuse(text);
        }
    }
    if (attribute.IsOfKind("PropagationLossModel") ||
        attribute.IsAmong("YansWifiChannel SpectrumChannel"))
    {
        attribute.Refuse("the command sets the path loss; use --exponent, --range and --fading, or "
                         "a --topology of gains in dB, instead");
    }
    if (attribute.IsOfKind("ErrorModel") || attribute.IsAmong("ErrorModel"))
    {
        attribute.Refuse("use --loss or --fading instead");
    }
    if (attribute.IsOfKind("RandomVariableStream"))
    {
        attribute.Refuse("it would bend the draws of the links and protocols; use --RngRun for "
                         "other draws");
    }
}

/// Refuses an attribute that says the same as an option which was given too.
void
RefuseIfGivenTwice(const GivenAttribute& attribute, const Options& options)
{
    const std::initializer_list<std::pair<const char*, std::string>> twins{
        {"minmax::IdealChannel::Loss", "loss"},
        {"minmax::MinMaxApplication::AutoRebuild", "rebuild"},
        {"minmax::MinMaxApplication::Sleep", "sleep"},
        {"minmax::MinMaxApplication::PacketSize", "packet-size"},
        {"minmax::MinMaxApplication::PacketInterval", "interval"}};
    for (const auto& [name, option] : twins)
    {
        if (attribute.IsAmong(name) && options.WasChanged(option))
        {
            attribute.Refuse("--" + option + " sets it too; use that alone");
        }
    }
    if (attribute.IsAmong("minmax::IdealChannel::Broadcast") &&
        options.GetText("link") == "ideal-unicast")
    {
        attribute.Refuse("--link=ideal-unicast sets it too; use that alone");
    }
}

/// Only a list of gains leaves a Wi-Fi radio at the power that its attributes give.
void
RefuseIfPowerIsDerived(const GivenAttribute& attribute,
                       const Options& options,
                       const Topology& topology)
{
    if (!attribute.IsAmong("WifiPhy::TxPowerStart WifiPhy::TxPowerEnd"))
    {
        return;
    }
    if (!topology.positions.empty() || options.WasChanged("radio"))
    {
        attribute.Refuse("the full power follows from --range or --radio; use those instead");
    }
    const auto getDbm = [](const std::string& name) {
        TypeId::AttributeInformation info;
        TypeId::LookupByName("ns3::WifiPhy").LookupAttributeByName(name, &info);
        return info.initialValue->SerializeToString(info.checker);
    };
    if (attribute.IsAmong("WifiPhy::TxPowerEnd") && getDbm("TxPowerEnd") != getDbm("TxPowerStart"))
    {
        attribute.Refuse("the radios have one level; use --ns3::WifiPhy::TxPowerStart instead");
    }
}

/// \return the model that the run's meters follow; empty if it has none
std::string
FindEnergyModel(const Options& options, const Topology& topology)
{
    if (options.Find("energy") == nullptr)
    {
        return HasDerivedLifetimeWeights(topology) ? "transmit-only" : "";
    }
    return options.WasChanged("radio") ? "radio" : options.GetText("energy");
}

/// \return what a run would need for the attribute to count; empty if this run has it
std::string
FindMissingPart(const GivenAttribute& attribute, const Options& options, const Topology& topology)
{
    const std::string link = options.GetText("link");
    const auto needLink = [&link](std::string_view links, const char* need) {
        return IsOneOf(link, links) ? "" : need;
    };
    if (attribute.IsAmong("Wifi"))
    {
        if (link == "wifi" && !attribute.IsAmong(HONOURED_ON_WIFI))
        {
            attribute.Refuse("--link=wifi is ad hoc 802.11a at constant rates, which sets it or "
                             "has no use for it; other Wi-Fi needs a script of your own");
        }
        return needLink("wifi", "--link=wifi");
    }
    if (attribute.IsAmong("LrWpan"))
    {
        if (link == "lr-wpan" && !attribute.IsAmong(HONOURED_ON_LR_WPAN))
        {
            attribute.Refuse("--link=lr-wpan sets it or has no use for it; other 802.15.4 networks "
                             "need a script of your own");
        }
        return needLink("lr-wpan", "--link=lr-wpan");
    }
    if (attribute.IsAmong("ConstantSpeedPropagationDelayModel minmax::RadioTransceiver"))
    {
        return needLink("wifi lr-wpan", "--link=wifi or --link=lr-wpan");
    }
    if (attribute.IsAmong("minmax::IdealChannel"))
    {
        return needLink("ideal ideal-unicast", "--link=ideal or --link=ideal-unicast");
    }
    if (attribute.IsAmong("minmax::EnergyMeter"))
    {
        const std::string model = attribute.IsAmong("minmax::EnergyMeter::ChargeControl")
                                      ? "transmit-only"
                                  : attribute.IsAmong("minmax::EnergyMeter::ElectronicsEnergy "
                                                      "minmax::EnergyMeter::AmplifierEnergy")
                                      ? "first-order"
                                      : "radio";
        return FindEnergyModel(options, topology) == model ? "" : "lifetime --energy=" + model;
    }
    const std::string tree = options.Find("tree") ? options.GetText("tree") : "";
    for (const char* rival : {"smf", "mpl", "odmrp"})
    {
        if (attribute.IsAmong(FindEngine(rival).GetName().substr(std::size("ns3::") - 1)))
        {
            return tree == rival ? "" : "lifetime --tree=" + std::string(rival);
        }
    }
    if (attribute.IsAmong("minmax::MinMaxApplication::ChannelCheckInterval") &&
        options.Find("sleep"))
    {
        const bool checks =
            options.WasChanged("sleep") && FindEnergyModel(options, topology) == "radio";
        return checks ? "" : "--sleep, with --energy=radio or a --radio";
    }
    if (IsRivalName(tree) && attribute.IsAmong("minmax::MinMaxApplication") &&
        !attribute.IsAmong("minmax::MinMaxApplication::PacketSize "
                           "minmax::MinMaxApplication::PacketInterval"))
    {
        return "a tree, which --tree=" + tree + " does not build";
    }
    if (attribute.IsAmong("PcapFileWrapper"))
    {
        return options.WasChanged("pcap") ? "" : "--pcap";
    }
    return attribute.IsAmong("MinMaxTree Application RandomVariableStream")
               ? ""
               : "a script of your own, since the command makes no object of that type";
}

} // namespace

std::vector<std::string>
JudgeGivenAttributes(const Options& options, const Topology& topology)
{
    std::vector<std::string> warnings;
    for (const std::string& path : GetGivenAttributes())
    {
        if (options.Find("link") == nullptr)
        {
            warnings.push_back("--" + path + " has no effect on solve, which simulates nothing");
            continue;
        }
        const GivenAttribute attribute(path);
        RefuseIfAnOptionDecides(attribute);
        RefuseIfGivenTwice(attribute, options);
        RefuseIfPowerIsDerived(attribute, options, topology);
        if (const std::string need = FindMissingPart(attribute, options, topology); !need.empty())
        {
            warnings.push_back("--" + path + " has no effect on this run; it needs " + need);
        }
    }
    return warnings;
}

} // namespace ns3::minmax
