// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-help.h"

#include "minmax-subcommand.h"

#include "ns3/callback.h"
#include "ns3/command-line.h"

#include <algorithm>
#include <iostream>
#include <sstream>

namespace ns3::minmax
{
namespace
{

void
PrintHelpRow(const std::string& term, const std::string& meaning)
{
    constexpr std::size_t indent = 27;
    constexpr std::size_t width = 79;
    std::string line = "  " + term;
    if (line.size() >= indent)
    {
        std::cout << line << '\n';
        line.clear();
    }
    line.resize(indent, ' ');
    std::istringstream words(meaning);
    for (std::string word; words >> word;)
    {
        if (line.size() > indent && line.size() + 1 + word.size() > width)
        {
            std::cout << line << '\n';
            line.assign(indent, ' ');
        }
        line += ' ' + word;
    }
    std::cout << line << '\n';
}

/// SEM takes the last `--name` on a line for the option and the last brackets for its default.
std::string
MakeSafeForSem(std::string text)
{
    for (std::size_t dashes = 0; (dashes = text.find("--")) != std::string::npos;)
    {
        text.erase(dashes, 2);
    }
    std::replace(text.begin(), text.end(), '[', '(');
    std::replace(text.begin(), text.end(), ']', ')');
    return text;
}

} // namespace

void
PrintOverview()
{
    std::cout << "Usage: minmax-tree SUBCOMMAND [OPTIONS]\n\n"
                 "Builds the multicast tree whose heaviest arc is as light as possible.\n\n"
                 "Subcommands (without one, it simulates):\n";
    for (const auto& [name, entry] : GetSubcommands())
    {
        PrintHelpRow(name, entry.job);
    }
    std::cout << "\nOptions:\n";
    PrintHelpRow("SUBCOMMAND --help", "its options, with units and an example");
    PrintHelpRow("--command=NAME", "the same as the word, for tools that pass only options");
    PrintHelpRow("--PrintHelp", "the options in ns-3's layout");
    PrintHelpRow("--version", "the version of this program");
    std::cout << "\nExamples:\n";
    for (const auto& [name, entry] : GetSubcommands())
    {
        std::cout << "  minmax-tree " << name << ' ' << entry.example << '\n';
    }
    std::cout << "\nExit status: 0 done; 1 bad input or usage; 2 a destination is unreachable;\n"
                 "3 the protocol gave up.\n";
}

void
PrintSubcommandHelp(const std::string& name, const Options& options)
{
    const SubcommandEntry& entry = GetSubcommands().at(name);
    const Option* positional = options.GetPositional();
    std::cout << "Usage: minmax-tree " << name
              << (positional != nullptr ? " " + positional->valueName : "") << " [OPTIONS]\n\n"
              << name << ": " << entry.job << "\n\nOptions:\n";
    for (const Option& option : options.GetAll())
    {
        const bool isFlag = option.valueName.empty();
        const std::string term = "--" + option.name + (isFlag ? "" : "=" + option.valueName);
        const bool hasDefault =
            isFlag ? option.defaultValue == "true" : !option.defaultValue.empty();
        PrintHelpRow(&option == positional ? option.valueName : term,
                     option.help + (hasDefault ? " [" + option.defaultValue + "]" : ""));
    }
    if (options.Find("topology") != nullptr)
    {
        PrintHelpRow("--RngRun=N", "which of the independent random runs to make [1]");
        PrintHelpRow("--ns3::Type::Attribute=V",
                     "any ns-3 attribute; see --PrintTypeIds and --PrintAttributes=TYPE");
    }
    std::cout << "\nExample:\n  minmax-tree " << name << ' ' << entry.example << '\n';
}

void
PrintNs3Help(const std::string& usage, const std::vector<Option>& options)
{
    CommandLine commandLine("minmax-tree");
    commandLine.Usage(usage);
    for (const Option& option : options)
    {
        const std::string unit = option.valueName.empty() ? "" : " (" + option.valueName + ")";
        const std::string value =
            option.defaultValue.empty() ? "" : " [" + option.defaultValue + "]";
        commandLine.AddValue(option.name,
                             MakeSafeForSem(option.help + unit) + value,
                             {}); // A null callback, whose type differs between releases.
    }
    commandLine.PrintHelp(std::cout);
}

std::vector<Option>
GetCampaignOptions()
{
    std::vector<Option> all;
    for (const auto& [name, entry] : GetSubcommands())
    {
        Options options;
        const auto subcommand = entry.create();
        subcommand->Declare(options);
        if (options.Find("topology") == nullptr)
        {
            continue;
        }
        for (const Option& option : options.GetAll())
        {
            const auto known = std::find_if(all.begin(), all.end(), [&](const Option& other) {
                return other.name == option.name;
            });
            if (known == all.end())
            {
                all.push_back(
                    {option.name, option.valueName, option.help, option.defaultValue, {}});
            }
            else if (known->defaultValue != option.defaultValue)
            {
                known->defaultValue.clear();
            }
        }
    }
    return all;
}

} // namespace ns3::minmax
