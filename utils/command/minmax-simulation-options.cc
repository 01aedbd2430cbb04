// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-simulation-options.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-protocols.h"

namespace ns3::minmax
{

bool
HasDerivedLifetimeWeights(const Topology& topology)
{
    return topology.weight == "lifetime" && !topology.positions.empty();
}

void
RequireSimulatedTime(const std::string& option, double seconds)
{
    constexpr double latest = 1e9;
    if (seconds < 0 || seconds > latest)
    {
        throw InputError("--" + option + " needs a time from 0 to 1e9 seconds");
    }
}

void
SimulationOptions::Declare(Options& options)
{
    std::vector<std::string> protocols;
    for (const Protocol& each : GetProtocols())
    {
        protocols.push_back(each.name);
    }
    options.AddChoice("protocol", protocols, "how the agents build the tree", protocol);
    options.AddChoice("link",
                      {"ideal", "ideal-unicast", "wifi", "lr-wpan"},
                      "what carries the frames",
                      network.link);
    options.Add("loss", "P", "the chance that an ideal link loses a reception", network.loss);
    options.Add("fading", "M", "Nakagami fading on a radio; 1 is Rayleigh", network.nakagamiM);
    options.Add("start", "SECONDS", "when the nodes begin to discover their links", startSeconds);
    DeclareEvent(options, Event::FAIL, "fail", "that node dies then");
    options.Add("trace", "FILE", "write one CSV row for each frame", tracePath);
    options.Add("pcap", "PREFIX", "write each device's frames as pcap", pcapPrefix);
    DeclareEvent(options, Event::JOIN, "join", "that node becomes a member then");
    DeclareEvent(options, Event::LEAVE, "leave", "that member leaves then");
}

void
SimulationOptions::DeclareEvent(Options& options,
                                Event::Kind kind,
                                const std::string& name,
                                const std::string& help)
{
    options.Add({name,
                 "ID@SECONDS",
                 help + "; may be repeated",
                 "",
                 [this, kind, name](const std::string& text) {
                     const std::size_t at = text.rfind('@');
                     if (at == std::string::npos)
                     {
                         throw InputError("expected ID@SECONDS");
                     }
                     events.push_back(
                         {kind, name, text.substr(0, at), ParseOptionNumber(text.substr(at + 1))});
                 }});
}

} // namespace ns3::minmax
