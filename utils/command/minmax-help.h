// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_HELP_H
#define MINMAX_HELP_H

#include "minmax-options.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/// Prints the list of subcommands.
void PrintOverview();

/// Prints one subcommand's options, for a person.
void PrintSubcommandHelp(const std::string& name, const Options& options);

/// Prints options in the layout of ns-3's `--PrintHelp`, which SEM parses.
void PrintNs3Help(const std::string& usage, const std::vector<Option>& options);

/**
 * SEM asks for `--PrintHelp` without a subcommand, and passes every option that it sees to every
 * run. So that it can drive them all, it sees these.
 *
 * \return the options of all subcommands that take a network, without setters, and without a
 *         default where they disagree on it
 */
std::vector<Option> GetCampaignOptions();

} // namespace ns3::minmax

#endif // MINMAX_HELP_H
