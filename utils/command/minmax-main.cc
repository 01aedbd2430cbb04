// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-attributes.h"
#include "minmax-console.h"
#include "minmax-help.h"
#include "minmax-subcommand.h"

#include "ns3/command-line.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <iostream>
#include <new>
#include <set>

namespace ns3::minmax
{
namespace
{

constexpr const char* DEFAULT_SUBCOMMAND = "simulate";

std::string
ListSubcommands()
{
    std::vector<std::string> names;
    for (const auto& [name, entry] : GetSubcommands())
    {
        names.push_back(name);
    }
    return boost::join(names, ", ");
}

/// \return whether the word after `--name` is its value, under any subcommand
bool
TakesValue(const std::string& name, const std::string& next)
{
    for (const auto& [word, entry] : GetSubcommands())
    {
        Options options;
        const auto subcommand = entry.create();
        subcommand->Declare(options);
        if (const Option* option = options.Find(name))
        {
            return !option->valueName.empty();
        }
    }
    // One of ns-3's settings may be a flag, with the subcommand after it.
    return IsOneOf(name, "command PrintAttributes PrintGroup") ||
           (IsNs3Setting(name) && GetSubcommands().count(next) == 0);
}

/// Takes the subcommand's word and `--command=NAME` out of the arguments.
std::optional<std::string>
TakeSubcommandName(std::vector<Argument>& arguments)
{
    const bool hasOption = std::any_of(arguments.begin(), arguments.end(), [](const auto& each) {
        return each.name == "command" && each.value != "None";
    });
    std::optional<std::string> name;
    std::vector<Argument> rest;
    bool isFirstWord = true;
    for (const Argument& argument : arguments)
    {
        const bool isWord =
            !argument.isOption && isFirstWord &&
            (GetSubcommands().count(argument.text) > 0 || (!hasOption && rest.empty()));
        isFirstWord = isFirstWord && argument.isOption;
        if (!isWord && argument.name != "command")
        {
            rest.push_back(argument);
        }
        else if (isWord || argument.value != "None")
        {
            if (name && name != argument.value)
            {
                throw InputError("two subcommands: " + *name + " and " + argument.value);
            }
            name = argument.value;
        }
    }
    arguments = rest;
    return name;
}

bool
HasOption(const std::vector<Argument>& arguments, const std::string& name)
{
    return std::any_of(arguments.begin(), arguments.end(), [&](const Argument& argument) {
        return argument.name == name;
    });
}

/// Answers `--PrintGlobals` and its like, and then exits, as ns-3's CommandLine does.
void
AnswerNs3Queries(const std::vector<Argument>& arguments)
{
    const std::set<std::string> queries{"PrintAttributes",
                                        "PrintGlobals",
                                        "PrintGroup",
                                        "PrintGroups",
                                        "PrintTypeIds"};
    for (const Argument& argument : arguments)
    {
        TypeId type;
        if (argument.name == "PrintAttributes" &&
            !TypeId::LookupByNameFailSafe(argument.value, &type))
        {
            throw InputError("--PrintAttributes: there is no type '" + argument.value +
                             "'; --PrintTypeIds lists them");
        }
        if (queries.count(argument.name) > 0)
        {
            CommandLine().Parse({"minmax-tree", argument.text});
        }
    }
}

/// Lets an option of another subcommand pass if it asks for nothing, as SEM passes them all.
void
CheckForeignOption(const Argument& argument, const std::string& subcommand)
{
    for (const Option& option : GetCampaignOptions())
    {
        if (option.name == argument.name)
        {
            if (Options::IsDefault(option, argument.value))
            {
                return;
            }
            throw InputError("--" + argument.name + " is not an option of " + subcommand +
                             "; see minmax-tree " + subcommand + " --help");
        }
    }
    throw InputError("unknown option --" + argument.name + "; see minmax-tree " + subcommand +
                     " --help");
}

ExitStatus
RunSubcommand(const std::string& name, const std::vector<Argument>& arguments)
{
    const auto entry = GetSubcommands().find(name);
    if (entry == GetSubcommands().end())
    {
        throw InputError("unknown subcommand '" + name + "'; choose from " + ListSubcommands());
    }
    const auto subcommand = entry->second.create();
    std::vector<std::string> words;
    words.reserve(arguments.size());
    for (const Argument& argument : arguments)
    {
        words.push_back(argument.text);
    }
    subcommand->Delegate(words);

    Options options;
    subcommand->Declare(options);
    if (HasOption(arguments, "help") || HasOption(arguments, "h"))
    {
        PrintSubcommandHelp(name, options);
        return ExitStatus::SUCCESS;
    }
    if (HasOption(arguments, "PrintHelp"))
    {
        std::vector<Option> all{{"command", "", "the subcommand", name, {}}};
        all.insert(all.end(), options.GetAll().begin(), options.GetAll().end());
        PrintNs3Help(name + ": " + entry->second.job + "\nExample: minmax-tree " + name + " " +
                         entry->second.example,
                     all);
        return ExitStatus::SUCCESS;
    }
    for (const Argument& argument : arguments)
    {
        if (!argument.isOption || options.Find(argument.name) != nullptr)
        {
            options.Apply(argument);
        }
        else if (IsNs3Setting(argument.name))
        {
            ApplyNs3Setting(argument);
        }
        else
        {
            CheckForeignOption(argument, name);
        }
    }
    return subcommand->Run();
}

ExitStatus
RunProgram(std::vector<Argument> arguments)
{
    if (HasOption(arguments, "version") || HasOption(arguments, "PrintVersion"))
    {
        std::cout << "minmax-tree " MINMAX_VERSION "\n";
        return ExitStatus::SUCCESS;
    }
    AnswerNs3Queries(arguments);
    const auto name = TakeSubcommandName(arguments);
    if (name == "help" || (!name && (HasOption(arguments, "help") || HasOption(arguments, "h"))))
    {
        PrintOverview();
        return ExitStatus::SUCCESS;
    }
    if (!name && HasOption(arguments, "PrintHelp"))
    {
        std::vector<Option> all = GetCampaignOptions();
        all.insert(all.begin(),
                   {"command", ListSubcommands(), "the subcommand", DEFAULT_SUBCOMMAND, {}});
        PrintNs3Help("The options of every subcommand that takes a network.", all);
        return ExitStatus::SUCCESS;
    }
    return RunSubcommand(name.value_or(DEFAULT_SUBCOMMAND), arguments);
}

} // namespace
} // namespace ns3::minmax

int
main(int argc, char* argv[])
{
    using namespace ns3::minmax;
    // A limit on the size of files then fails the write, which is reported, and kills nothing.
    std::signal(SIGXFSZ, SIG_IGN);
    try
    {
        const ExitStatus status = RunProgram(SplitArguments({argv + 1, argv + argc}, TakesValue));
        if (!std::cout.flush())
        {
            throw InputError(std::string("cannot write the result: ") + std::strerror(errno));
        }
        return static_cast<int>(status);
    }
    catch (const std::bad_alloc&)
    {
        PrintError("out of memory; try a smaller network or a shorter --range");
    }
    catch (const std::exception& error)
    {
        PrintError(error.what());
    }
    // A simulation that was left midway is in no state for ns-3's static destructors.
    std::cout.flush();
    std::_Exit(static_cast<int>(ExitStatus::BAD_INPUT));
}
