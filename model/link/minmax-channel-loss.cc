// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-channel-loss.h"

#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-channel.h"

namespace ns3::minmax
{

// The models are told by their types, since asking one for a loss may draw a random number.
bool
HasPathLoss(const Ptr<Channel>& channel)
{
    PointerValue first;
    if (!channel || !channel->GetAttributeFailSafe("PropagationLossModel", first))
    {
        return true;
    }
    const auto spectrum = DynamicCast<SpectrumChannel>(channel);
    bool hasLoss = spectrum && spectrum->GetSpectrumPropagationLossModel();
    for (auto model = first.Get<PropagationLossModel>(); model; model = model->GetNext())
    {
        // A spectrum channel asks what is left of 0 dBm, and takes the answer for a gain.
        if (!spectrum && DynamicCast<FixedRssLossModel>(model))
        {
            return false;
        }
        hasLoss = hasLoss || !(DynamicCast<RangePropagationLossModel>(model) ||
                               DynamicCast<NakagamiPropagationLossModel>(model) ||
                               DynamicCast<JakesPropagationLossModel>(model));
    }
    return hasLoss;
}

double
PredictReceivedDbm(const Ptr<Channel>& channel, double sentDbm, const Node& from, const Node& to)
{
    PointerValue first;
    channel->GetAttributeFailSafe("PropagationLossModel", first);
    const auto model = first.Get<PropagationLossModel>();
    const auto here = from.GetObject<MobilityModel>();
    const auto there = to.GetObject<MobilityModel>();
    if (!model || !here || !there)
    {
        return sentDbm;
    }
    return DynamicCast<SpectrumChannel>(channel) ? sentDbm + model->CalcRxPower(0, here, there)
                                                 : model->CalcRxPower(sentDbm, here, there);
}

} // namespace ns3::minmax
