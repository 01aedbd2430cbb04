// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-attributes.h"

#include "minmax-console.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/minmax-input-error.h"
#include "ns3/nstime.h"
#include "ns3/scheduler.h"
#include "ns3/simulator-impl.h"
#include "ns3/string.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>
#include <sstream>

namespace ns3::minmax
{
namespace
{

/// Turns an abort of ns-3 into an error that names the settings, which are its likely cause.
class AbortGuard
{
  public:
    static void Blame(const std::string& argument)
    {
        Get().m_arguments.push_back(argument);
    }

    /// Sets a default, and catches what ns-3 logs about a bad value before it aborts.
    static bool SetDefault(const std::string& path, const std::string& value)
    {
        std::clog.rdbuf(&Get().m_said);
        const bool isSet = Config::SetDefaultFailSafe(path, StringValue(value));
        std::clog.rdbuf(Get().m_log);
        return isSet;
    }

    AbortGuard(const AbortGuard&) = delete;
    AbortGuard& operator=(const AbortGuard&) = delete;

  private:
    // ns-3 says why on std::cerr and then calls std::terminate; our own lines bypass std::cerr.
    AbortGuard()
        : m_original(std::cerr.rdbuf(&m_said)),
          m_log(std::clog.rdbuf())
    {
        std::set_terminate([] {
            std::string reason = Get().m_said.str();
            reason.erase(std::min(reason.find(", file="), reason.find_last_not_of('\n') + 1));
            std::replace(reason.begin(), reason.end(), '\n', ' ');
            std::clog.rdbuf(Get().m_log);
            PrintError("ns-3 stopped with " + JoinWords(Get().m_arguments, " ") + ": " + reason);
            std::_Exit(1);
        });
    }

    ~AbortGuard()
    {
        std::set_terminate(std::abort);
        std::cerr.rdbuf(m_original);
        std::cerr << m_said.str();
    }

    static AbortGuard& Get()
    {
        static AbortGuard guard;
        return guard;
    }

    std::stringbuf m_said;
    std::streambuf* m_original;
    std::streambuf* m_log;
    std::vector<std::string> m_arguments;
};

constexpr const char* MODULE_PREFIX = "ns3::minmax::";
std::vector<std::string> g_givenAttributes;

std::string CleanAttributeValue(const AttributeChecker& checker, const std::string& text);

TypeId
FindTypeId(const std::string& name)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type))
    {
        throw InputError("there is no type '" + name + "'; --PrintTypeIds lists them");
    }
    return type;
}

/// \return an attribute of a type or of its parents, with the type that declares it
std::pair<TypeId, TypeId::AttributeInformation>
FindAttribute(TypeId type, const std::string& name)
{
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (std::size_t index = 0; index < owner.GetAttributeN(); ++index)
        {
            if (owner.GetAttribute(index).name == name)
            {
                return {owner, owner.GetAttribute(index)};
            }
        }
        if (!owner.HasParent() || owner.GetParent().GetUid() == 0)
        {
            throw InputError(type.GetName() + " has no attribute '" + name +
                             "'; --PrintAttributes=" + type.GetName() + " lists them");
        }
    }
}

std::string
CleanTime(const std::string& text)
{
    static const std::map<std::string, double> secondsByUnit{{"", 1},
                                                             {"fs", 1e-15},
                                                             {"ps", 1e-12},
                                                             {"ns", 1e-9},
                                                             {"us", 1e-6},
                                                             {"ms", 1e-3},
                                                             {"s", 1},
                                                             {"min", 60},
                                                             {"h", 3600},
                                                             {"d", 86400},
                                                             {"y", 365 * 86400}};
    const std::size_t split = std::min(text.find_first_not_of("+-0123456789.eE"), text.size());
    const auto unit = secondsByUnit.find(text.substr(split));
    if (split == 0 || unit == secondsByUnit.end())
    {
        throw InputError("'" + text + "' is not a time, such as 1.5s or 20ms");
    }
    // Debian's ns-3 has no asserts, and a negative delay there runs time backwards.
    const double seconds = ParseOptionNumber(text.substr(0, split)) * unit->second;
    if (seconds < 0 || seconds >= Time::Max().GetSeconds())
    {
        throw InputError("'" + text + "' is negative or beyond the end of simulated time");
    }
    return text;
}

std::string
CleanDataRate(const std::string& text)
{
    // ns-3 rejects an unknown unit itself, but reads 1.2.3Mbps as 1.2 and 1.5 as 1.
    const std::size_t split = text.find_first_not_of("0123456789.");
    if (split == std::string::npos)
    {
        return std::to_string(ParseOptionCount(text));
    }
    if (split == 0 || text.find_first_of(" \t") != std::string::npos)
    {
        throw InputError("'" + text + "' is not a data rate, such as 250kbps");
    }
    ParseOptionNumber(text.substr(0, split));
    return text;
}

/// Checks `ns3::Type` or `ns3::Type[Name=Value|Name=Value]`.
std::string
CleanObjectDescription(const std::string& text)
{
    const std::size_t bracket = text.find('[');
    const TypeId type = FindTypeId(text.substr(0, bracket));
    if (!type.HasConstructor())
    {
        throw InputError(type.GetName() + " is abstract");
    }
    if (bracket == std::string::npos)
    {
        return text;
    }
    if (text.find(']') != text.size() - 1 || text.find_first_of(" \t") != std::string::npos)
    {
        throw InputError("'" + text + "' is not of the form ns3::Type[Name=Value|Name=Value]");
    }
    std::vector<std::string> settings;
    std::istringstream list(text.substr(bracket + 1, text.size() - bracket - 2));
    for (std::string setting; std::getline(list, setting, '|');)
    {
        const Argument parts("--" + setting);
        const auto checker = FindAttribute(type, parts.name).second.checker;
        const std::string value = CleanAttributeValue(*checker, parts.value);
        if (!checker->CreateValidValue(StringValue(value)))
        {
            throw InputError("'" + parts.value + "' is not valid for " + parts.name);
        }
        settings.push_back(parts.name + "=" + value);
    }
    return type.GetName() + "[" + JoinWords(settings, "|") + "]";
}

std::string
CleanEnum(const AttributeChecker& checker, const std::string& text)
{
    const std::string choices = checker.GetUnderlyingTypeInformation();
    if (text.find('|') != std::string::npos ||
        ("|" + choices + "|").find("|" + text + "|") == std::string::npos)
    {
        throw InputError("'" + text + "' is not one of " + choices);
    }
    return text;
}

/// \return the value in a spelling that ns-3 reads in full \throws InputError if it has none
std::string
CleanAttributeValue(const AttributeChecker& checker, const std::string& text)
{
    const std::string kind = checker.GetValueTypeName();
    const auto is = [&kind](const char* name) { return kind.find(name) != std::string::npos; };
    if (is("BooleanValue"))
    {
        return ParseOptionFlag(text) ? "true" : "false";
    }
    if (text.empty() && !is("StringValue"))
    {
        throw InputError("it needs a value");
    }
    if (is("UintegerValue"))
    {
        return std::to_string(ParseOptionCount(text));
    }
    if (is("IntegerValue"))
    {
        const std::size_t sign = text[0] == '-' ? 1 : 0;
        const auto size = ParseOptionCount(text.substr(sign), std::numeric_limits<int64_t>::max());
        return text.substr(0, sign) + std::to_string(size);
    }
    if (is("DoubleValue"))
    {
        ParseOptionNumber(text);
    }
    else if (is("TimeValue"))
    {
        return CleanTime(text);
    }
    else if (is("DataRateValue"))
    {
        return CleanDataRate(text);
    }
    else if (is("EnumValue"))
    {
        return CleanEnum(checker, text);
    }
    else if (is("PointerValue") || is("ObjectFactoryValue"))
    {
        return CleanObjectDescription(text);
    }
    else if (is("TypeIdValue"))
    {
        FindTypeId(text);
    }
    return text;
}

const GlobalValue*
FindGlobal(const std::string& name)
{
    const auto found = std::find_if(GlobalValue::Begin(), GlobalValue::End(), [&](auto* global) {
        return global->GetName() == name;
    });
    return found == GlobalValue::End() ? nullptr : *found;
}

/// Checks what the checkers of ns-3's own globals let through.
void
CheckGlobal(const std::string& name, const std::string& value)
{
    // The smaller modulus of the generator MRG32k3a.
    constexpr uint64_t seedLimit = 4294944443;
    if (name == "RngSeed" && (value == "0" || ParseOptionCount(value) >= seedLimit))
    {
        throw InputError("a seed is from 1 to " + std::to_string(seedLimit - 1));
    }
    if (name == "SchedulerType" || name == "SimulatorImplementationType")
    {
        const TypeId base =
            name == "SchedulerType" ? Scheduler::GetTypeId() : SimulatorImpl::GetTypeId();
        const TypeId type = FindTypeId(value);
        if (!type.IsChildOf(base) || !type.HasConstructor())
        {
            throw InputError("'" + value + "' is no kind of " + base.GetName());
        }
    }
}

[[noreturn]] void
RefuseAttributeValue(const AttributeChecker& checker, const std::string& text)
{
    const bool isKnown = checker.HasUnderlyingTypeInformation();
    throw InputError("'" + text + "' is not a valid " +
                     (isKnown ? checker.GetUnderlyingTypeInformation() : "value"));
}

void
SetGlobalStrictly(const GlobalValue& global, const std::string& text)
{
    const std::string value = CleanAttributeValue(*global.GetChecker(), text);
    CheckGlobal(global.GetName(), value);
    if (!Config::SetGlobalFailSafe(global.GetName(), StringValue(value)))
    {
        RefuseAttributeValue(*global.GetChecker(), text);
    }
}

void
SetDefaultStrictly(const std::string& path, const std::string& text)
{
    const std::size_t colons = path.rfind("::");
    const TypeId type = FindTypeId(path.substr(0, colons));
    const auto [owner, attribute] = FindAttribute(type, path.substr(colons + 2));
    if (owner != type)
    {
        throw InputError("it is inherited; write --" + owner.GetName() + "::" + attribute.name);
    }
    if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0 || !attribute.accessor->HasSetter())
    {
        throw InputError("ns-3 does not let it be set in advance");
    }
    const std::string value = CleanAttributeValue(*attribute.checker, text);
    if (!AbortGuard::SetDefault(path, value))
    {
        RefuseAttributeValue(*attribute.checker, text);
    }
}

} // namespace

bool
IsNs3Setting(const std::string& name)
{
    return name.find("::") != std::string::npos || FindGlobal(name) != nullptr;
}

void
ApplyNs3Setting(const Argument& argument)
{
    if (argument.value == "None" && FindGlobal(argument.name) != nullptr)
    {
        return;
    }
    try
    {
        if (const GlobalValue* global = FindGlobal(argument.name))
        {
            SetGlobalStrictly(*global, argument.value);
        }
        else
        {
            AbortGuard::Blame(argument.text);
            SetDefaultStrictly(argument.name, argument.value);
            g_givenAttributes.push_back(argument.name);
        }
    }
    catch (const InputError& error)
    {
        throw InputError("--" + argument.name + ": " + error.what());
    }
}

const std::vector<std::string>&
GetGivenAttributes()
{
    return g_givenAttributes;
}

bool
WasAttributeGiven(const std::string& name)
{
    return std::count(g_givenAttributes.begin(), g_givenAttributes.end(), MODULE_PREFIX + name) > 0;
}

} // namespace ns3::minmax
