// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SUBCOMMAND_H
#define MINMAX_SUBCOMMAND_H

#include "minmax-options.h"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// What the program tells its caller.
enum class ExitStatus
{
    SUCCESS = 0,
    BAD_INPUT = 1,
    UNREACHABLE = 2, ///< The result is printed, but some destination is not in it.
    GAVE_UP = 3,
};

/**
 * One job of the program. A new one is a file with a subclass and, in its anonymous namespace,
 *
 *     const Registration<SolveCommand> g_solve("solve", "compute the tree", "--generate=grid");
 */
class Subcommand
{
  public:
    virtual ~Subcommand() = default;

    /// Binds options to members. It also runs only to print help, so it does nothing else.
    virtual void Declare(Options& options) = 0;

    /// Does the job, once the options and ns-3's attributes are set. \throws InputError
    virtual ExitStatus Run() = 0;

    /// Lets a subcommand hand its arguments, unparsed, to another program and never return.
    virtual void Delegate(const std::vector<std::string>& /*arguments*/)
    {
    }
};

/// What the program knows of a subcommand before it runs.
struct SubcommandEntry
{
    std::string job;     ///< A few words for the help.
    std::string example; ///< Arguments for the help.
    std::unique_ptr<Subcommand> (*create)();
};

/// \return every subcommand by name
inline std::map<std::string, SubcommandEntry>&
GetSubcommands()
{
    static std::map<std::string, SubcommandEntry> subcommands;
    return subcommands;
}

/// Makes a subcommand known, before main() starts.
template <class Command>
struct Registration
{
    Registration(const char* name, const char* job, const char* example)
    {
        GetSubcommands()[name] = {job, example, []() -> std::unique_ptr<Subcommand> {
                                      return std::make_unique<Command>();
                                  }};
    }
};

} // namespace ns3::minmax

#endif // MINMAX_SUBCOMMAND_H
