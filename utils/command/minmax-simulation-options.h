// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SIMULATION_OPTIONS_H
#define MINMAX_SIMULATION_OPTIONS_H

#include "minmax-options.h"

#include "ns3/minmax-network.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/// The options of every subcommand that runs ns-3.
struct SimulationOptions
{
    /// Something that happens to a node, given as ID@SECONDS.
    struct Event
    {
        enum Kind
        {
            FAIL,
            JOIN,
            LEAVE,
        };

        Kind kind;
        std::string option;
        std::string node;
        double seconds;
    };

    /// Binds the options to these members.
    void Declare(Options& options);

    NetworkOptions network;
    std::string protocol{"search-grow"};
    std::string tracePath;
    std::string pcapPrefix;
    double startSeconds{0};
    std::vector<Event> events;

  private:
    void DeclareEvent(Options& options,
                      Event::Kind kind,
                      const std::string& name,
                      const std::string& help);
};

/// \return whether the arcs weigh lifetime as the loader derives it from positions and batteries
bool HasDerivedLifetimeWeights(const Topology& topology);

/// \throws InputError unless the option's value is a time that the simulator can count to
void RequireSimulatedTime(const std::string& option, double seconds);

} // namespace ns3::minmax

#endif // MINMAX_SIMULATION_OPTIONS_H
