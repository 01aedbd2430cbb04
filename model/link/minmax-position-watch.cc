// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-position-watch.h"

#include "ns3/constant-position-mobility-model.h"

namespace ns3::minmax
{

PositionWatch::~PositionWatch()
{
    Clear();
}

void
PositionWatch::Add(Ptr<MobilityModel> model)
{
    m_isMobile = m_isMobile || !DynamicCast<ConstantPositionMobilityModel>(model);
    model->TraceConnectWithoutContext("CourseChange",
                                      MakeCallback(&PositionWatch::NotifyCourseChange, this));
    m_models.push_back(model);
    ++m_epoch;
}

void
PositionWatch::Clear()
{
    for (const auto& model : m_models)
    {
        model->TraceDisconnectWithoutContext(
            "CourseChange",
            MakeCallback(&PositionWatch::NotifyCourseChange, this));
    }
    m_models.clear();
    m_isMobile = false;
    ++m_epoch;
}

const std::vector<Ptr<MobilityModel>>&
PositionWatch::GetModels() const
{
    return m_models;
}

bool
PositionWatch::IsMobile() const
{
    return m_isMobile;
}

uint64_t
PositionWatch::GetEpoch() const
{
    return m_epoch;
}

void
PositionWatch::NotifyCourseChange(Ptr<const MobilityModel> /* model */)
{
    ++m_epoch;
}

} // namespace ns3::minmax
