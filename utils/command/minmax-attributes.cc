// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-attributes.h"

#include "minmax-attribute-values.h"
#include "minmax-console.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/minmax-input-error.h"
#include "ns3/scheduler.h"
#include "ns3/simulator-impl.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cstdlib>
#include <exception>
#include <iostream>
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
        std::clog.rdbuf(&Get().m_captured);
        const bool isSet = Config::SetDefaultFailSafe(path, StringValue(value));
        std::clog.rdbuf(Get().m_clog);
        return isSet;
    }

    AbortGuard(const AbortGuard&) = delete;
    AbortGuard& operator=(const AbortGuard&) = delete;

  private:
    // ns-3 says why on std::cerr and then calls std::terminate; our own lines bypass std::cerr.
    AbortGuard()
        : m_cerr(std::cerr.rdbuf(&m_captured)),
          m_clog(std::clog.rdbuf())
    {
        std::set_terminate([] {
            std::string reason = Get().m_captured.str();
            reason.erase(std::min(reason.find(", file="), reason.find_last_not_of('\n') + 1));
            std::replace(reason.begin(), reason.end(), '\n', ' ');
            std::clog.rdbuf(Get().m_clog);
            PrintError("ns-3 stopped with " + boost::join(Get().m_arguments, " ") + ": " + reason);
            std::_Exit(1);
        });
    }

    ~AbortGuard()
    {
        std::set_terminate(std::abort);
        std::cerr.rdbuf(m_cerr);
        std::cerr << m_captured.str();
    }

    static AbortGuard& Get()
    {
        static AbortGuard guard;
        return guard;
    }

    std::stringbuf m_captured;
    std::streambuf* m_cerr; ///< The streams' own buffers, to restore.
    std::streambuf* m_clog;
    std::vector<std::string> m_arguments;
};

constexpr const char* MODULE_PREFIX = "ns3::minmax::";
std::vector<std::string> g_givenAttributes;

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
