// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_OPTIONS_H
#define MINMAX_OPTIONS_H

#include "ns3/minmax-number.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::minmax
{

/// \return the finite number that the whole text spells \throws InputError otherwise
double ParseOptionNumber(const std::string& text);

/// \return the whole number that the text spells, also as 100.0 or 1e4 \throws InputError otherwise
uint64_t ParseOptionCount(const std::string& text,
                          uint64_t most = std::numeric_limits<uint64_t>::max());

/// \return the truth that the text spells; no text is true \throws InputError otherwise
bool ParseOptionFlag(const std::string& text);

/// One option, `--name=VALUE`.
struct Option
{
    std::string name;
    std::string valueName; ///< Its unit or its choices, for the help; empty for a flag.
    std::string help;
    std::string defaultValue; ///< Empty if there is none, or if it is derived.
    /// Called each time that the option is given. An InputError need only name the cause.
    std::function<void(const std::string&)> set;
};

/// One argument as ns-3's CommandLine splits it.
struct Argument
{
    explicit Argument(const std::string& word);

    std::string text;
    bool isOption{false};
    std::string name;
    std::string value;
};

/**
 * Split a command line, in which `--name VALUE` stands for `--name=VALUE`.
 *
 * \param words the arguments of the program
 * \param takesValue says whether the option of a name takes the word after it for its value
 */
std::vector<Argument> SplitArguments(
    const std::vector<std::string>& words,
    const std::function<bool(const std::string& name, const std::string& next)>& takesValue);

/**
 * The options of a subcommand, in the syntax of ns-3's CommandLine.
 *
 * CommandLine itself reads 1e4 as 1 and answers a mistake with its whole help, so values are
 * parsed here: each is wholly right or an InputError. What a variable holds when it is added is
 * the printed default. The value `None`, which SEM passes for a missing default, changes nothing.
 */
class Options
{
  public:
    /// Adds an option that parses its own value.
    void Add(Option option);

    /// Adds an option for a string, a double, an unsigned integer, or an optional one of those.
    template <class T>
    void Add(const std::string& name, const std::string& unit, const std::string& help, T& variable)
    {
        Add({name, unit, help, Show(variable), [&variable](const std::string& text) {
                 Assign(variable, text);
             }});
    }

    /// Adds an option that needs no value.
    void AddFlag(const std::string& name, const std::string& help, bool& variable);

    /// Adds an option whose value is one of some words.
    void AddChoice(const std::string& name,
                   const std::vector<std::string>& choices,
                   const std::string& help,
                   std::string& variable);

    /// Adds the one argument that needs no `--name=`, though it may have it.
    void AddPositional(const std::string& name,
                       const std::string& unit,
                       const std::string& help,
                       std::string& variable);

    /// \return the option of that name, or null
    const Option* Find(const std::string& name) const;

    /// \return the options in the order in which they were added
    const std::vector<Option>& GetAll() const;

    /// \return the positional option, or null
    const Option* GetPositional() const;

    /// Applies an argument that is positional or one of these options. \throws InputError
    void Apply(const Argument& argument);

    /// \return whether the option was given a value other than `None` and its printed default
    bool WasChanged(const std::string& name) const;

    /// \return the text that the option was last given, or else its printed default
    std::string GetText(const std::string& name) const;

    /// \return whether the option was given as `None`
    bool WasNone(const std::string& name) const;

    /// \return whether the text is `None` or a spelling of the option's printed default
    static bool IsDefault(const Option& option, const std::string& text);

  private:
    template <class T>
    static std::string Show(const std::optional<T>& value)
    {
        return value ? Show(*value) : "";
    }

    template <class T>
    static std::string Show(const T& value)
    {
        if constexpr (std::is_floating_point_v<T>)
        {
            return FormatNumber(value);
        }
        else if constexpr (std::is_unsigned_v<T>)
        {
            return std::to_string(value);
        }
        else
        {
            return value;
        }
    }

    template <class T>
    static void Assign(std::optional<T>& variable, const std::string& text)
    {
        Assign(variable.emplace(), text);
    }

    template <class T>
    static void Assign(T& variable, const std::string& text)
    {
        static_assert(!std::is_same_v<T, bool>, "use AddFlag");
        if constexpr (std::is_floating_point_v<T>)
        {
            variable = ParseOptionNumber(text);
        }
        else if constexpr (std::is_unsigned_v<T>)
        {
            variable = static_cast<T>(ParseOptionCount(text, std::numeric_limits<T>::max()));
        }
        else
        {
            static_assert(std::is_same_v<T, std::string>);
            variable = text;
        }
    }

    std::vector<Option> m_options;
    std::string m_positional;
    std::map<std::string, std::string> m_changed; ///< With the text that each was given.
    std::set<std::string> m_none;
};

} // namespace ns3::minmax

#endif // MINMAX_OPTIONS_H
