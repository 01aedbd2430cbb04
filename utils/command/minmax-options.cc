// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-options.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <charconv>
#include <cmath>
#include <utility>

namespace ns3::minmax
{
namespace
{

std::optional<bool>
ReadOptionTruth(const std::string& word)
{
    const std::string text = ToLower(word);
    const auto number = ToNumber(text);
    if (text.empty() || text == "true" || text == "t" || number == 1.0)
    {
        return true;
    }
    if (text == "false" || text == "f" || number == 0.0)
    {
        return false;
    }
    return std::nullopt;
}

} // namespace

double
ParseOptionNumber(const std::string& text)
{
    const auto number = ToNumber(text);
    if (!number)
    {
        const bool hasComma = text.find(',') != std::string::npos;
        throw InputError("'" + text + "' is not a finite number" +
                         (hasComma ? "; the decimal mark is a point" : ""));
    }
    return *number;
}

uint64_t
ParseOptionCount(const std::string& text, uint64_t most)
{
    std::optional<uint64_t> count;
    if (uint64_t exact = 0;
        IsDigits(text) &&
        std::from_chars(text.data(), text.data() + text.size(), exact).ec == std::errc())
    {
        count = exact;
    }
    // From 2^53 on, a double may be a neighbour of the number that was written.
    constexpr double firstInexact = 0x1p53;
    if (const auto number = ToNumber(text); !count && number && *number >= 0 &&
                                            *number < firstInexact &&
                                            *number == std::floor(*number))
    {
        count = static_cast<uint64_t>(*number);
    }
    if (!count || *count > most)
    {
        throw InputError("'" + text + "' is not a whole number from 0 to " + std::to_string(most));
    }
    return *count;
}

bool
ParseOptionFlag(const std::string& text)
{
    const auto truth = ReadOptionTruth(text);
    if (!truth)
    {
        throw InputError("'" + text + "' is neither true nor false");
    }
    return *truth;
}

Argument::Argument(const std::string& word)
    : text(word),
      isOption(word.size() > 1 && word[0] == '-')
{
    if (!isOption)
    {
        value = word;
        return;
    }
    const std::size_t start = word[1] == '-' ? 2 : 1;
    const std::size_t equals = std::min(word.find('='), word.size());
    name = word.substr(start, equals - start);
    value = word.substr(std::min(equals + 1, word.size()));
}

std::vector<Argument>
SplitArguments(const std::vector<std::string>& words,
               const std::function<bool(const std::string&, const std::string&)>& takesValue)
{
    std::vector<Argument> arguments;
    for (const std::string& word : words)
    {
        const Argument* last = arguments.empty() ? nullptr : &arguments.back();
        const bool isOpen = last != nullptr && last->isOption && !Contains(last->text, "=");
        // One dash may begin a number or an id, but two begin the next option.
        if (isOpen && !StartsWith(word, "--") && takesValue(last->name, word))
        {
            arguments.back() = Argument(last->text + "=" + word);
        }
        else
        {
            arguments.emplace_back(word);
        }
    }
    return arguments;
}

void
Options::Add(Option option)
{
    m_options.push_back(std::move(option));
}

void
Options::AddFlag(const std::string& name, const std::string& help, bool& variable)
{
    Add({name, "", help, variable ? "true" : "false", [&variable](const std::string& text) {
             variable = ParseOptionFlag(text);
         }});
}

void
Options::AddChoice(const std::string& name,
                   const std::vector<std::string>& choices,
                   const std::string& help,
                   std::string& variable)
{
    Add({name, boost::join(choices, "|"), help, variable, [choices, &variable](const auto& text) {
             if (std::find(choices.begin(), choices.end(), text) == choices.end())
             {
                 throw InputError("'" + text + "' is not one of " + boost::join(choices, ", "));
             }
             variable = text;
         }});
}

void
Options::AddPositional(const std::string& name,
                       const std::string& unit,
                       const std::string& help,
                       std::string& variable)
{
    m_positional = name;
    Add(name, unit, help, variable);
}

const Option*
Options::Find(const std::string& name) const
{
    const auto found = std::find_if(m_options.begin(), m_options.end(), [&](const Option& option) {
        return option.name == name;
    });
    return found == m_options.end() ? nullptr : &*found;
}

const std::vector<Option>&
Options::GetAll() const
{
    return m_options;
}

const Option*
Options::GetPositional() const
{
    return Find(m_positional);
}

void
Options::Apply(const Argument& argument)
{
    const Option* option = argument.isOption ? Find(argument.name) : GetPositional();
    if (option == nullptr || (!argument.isOption && WasChanged(option->name)))
    {
        throw InputError("unexpected argument '" + argument.text + "'" +
                         (Find("topology") != nullptr ? "; a network is given as --topology=FILE"
                                                      : "; options are written --name=VALUE"));
    }
    if (argument.isOption && argument.value == "None")
    {
        m_none.insert(option->name);
        return;
    }
    if (argument.value.empty() && !option->valueName.empty())
    {
        throw InputError("--" + option->name + " needs a value: --" + option->name + "=" +
                         option->valueName);
    }
    try
    {
        option->set(argument.value);
    }
    catch (const InputError& error)
    {
        throw InputError("--" + option->name + ": " + error.what());
    }
    if (IsDefault(*option, argument.value))
    {
        m_changed.erase(option->name);
    }
    else
    {
        m_changed[option->name] = argument.value;
    }
}

bool
Options::WasChanged(const std::string& name) const
{
    return m_changed.count(name) > 0;
}

std::string
Options::GetText(const std::string& name) const
{
    if (const auto given = m_changed.find(name); given != m_changed.end())
    {
        return given->second;
    }
    const Option* option = Find(name);
    return option != nullptr ? option->defaultValue : "";
}

bool
Options::WasNone(const std::string& name) const
{
    return m_none.count(name) > 0;
}

bool
Options::IsDefault(const Option& option, const std::string& text)
{
    if (text == "None")
    {
        return true;
    }
    if (option.defaultValue.empty())
    {
        return false;
    }
    if (option.valueName.empty())
    {
        return ReadOptionTruth(text) == ReadOptionTruth(option.defaultValue);
    }
    const auto number = ToNumber(text);
    return text == option.defaultValue || (number && number == ToNumber(option.defaultValue));
}

} // namespace ns3::minmax
