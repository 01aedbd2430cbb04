// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-engine.h"

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(Engine);

TypeId
Engine::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::Engine").SetParent<Object>().SetGroupName("MinMaxTree");
    return tid;
}

void
Engine::Attach(EngineHost& host)
{
    m_host = &host;
    Start();
}

void
Engine::Join(uint32_t /* session */)
{
}

void
Engine::Leave(uint32_t /* session */)
{
}

Time
Engine::GetWarmUpTime() const
{
    return {};
}

Time
Engine::GetLongestPeriod() const
{
    return {};
}

void
Engine::Start()
{
}

EngineHost&
Engine::GetHost() const
{
    NS_ASSERT_MSG(m_host, "the engine has yet to be started");
    return *m_host;
}

} // namespace ns3::minmax
