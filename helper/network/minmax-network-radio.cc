// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/minmax-radio-transceiver.h"
#include "ns3/minmax-text.h"

#include <algorithm>

namespace ns3::minmax
{

namespace
{

/// Beyond this, in either direction, powers in watts overflow or vanish somewhere in ns-3.
constexpr double EXTREME_DB = 500;

/// Passes everything to a user's model, which chaining a model behind it would change.
class BorrowedLossModel : public PropagationLossModel
{
  public:
    explicit BorrowedLossModel(const Ptr<PropagationLossModel>& model)
        : m_model(model)
    {
    }

  private:
    double DoCalcRxPower(double powerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        return m_model->CalcRxPower(powerDbm, a, b);
    }

    int64_t DoAssignStreams(int64_t stream) override
    {
        return m_model->AssignStreams(stream);
    }

    Ptr<PropagationLossModel> m_model;
};

std::string
FormatDbm(double powerDbm)
{
    return FormatRoughly(powerDbm, 4) + " dBm";
}

Ptr<PropagationLossModel>
MakeLossMatrix(const Topology& topology, const NodeContainer& nodes)
{
    const auto matrix = CreateObject<MatrixPropagationLossModel>();
    matrix->SetDefaultLoss(2 * EXTREME_DB);
    for (const Arc& arc : topology.arcs)
    {
        if (arc.weight > EXTREME_DB)
        {
            throw InputError("the arc from " + topology.names[arc.tail] + " to " +
                             topology.names[arc.head] +
                             " has a gain that no radio link has; use --link=ideal");
        }
        matrix->SetLoss(nodes.Get(arc.tail)->GetObject<MobilityModel>(),
                        nodes.Get(arc.head)->GetObject<MobilityModel>(),
                        std::min(-arc.weight, 2 * EXTREME_DB),
                        false);
    }
    return matrix;
}

Ptr<PropagationLossModel>
MakeLogDistance(const PathLoss& pathLoss)
{
    const auto model = CreateObject<LogDistancePropagationLossModel>();
    model->SetPathLossExponent(pathLoss.exponent);
    model->SetReference(PathLoss::LEAST_DISTANCE, pathLoss.GetLossDb(PathLoss::LEAST_DISTANCE));
    return model;
}

} // namespace

RadioNetworkLink::RadioNetworkLink(const Topology& topology,
                                   const NetworkOptions& options,
                                   const NodeContainer& nodes)
    : m_usesLists(!options.useStockChannel && !options.propagation && !options.nakagamiM &&
                  topology.moves.empty())
{
    if (topology.positions.empty())
    {
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            nodes.Get(i)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        }
    }
    if (options.propagation)
    {
        m_propagation = options.propagation;
        if (options.nakagamiM)
        {
            m_propagation = CreateObject<BorrowedLossModel>(options.propagation);
        }
    }
    else
    {
        m_propagation = topology.positions.empty() ? MakeLossMatrix(topology, nodes)
                                                   : MakeLogDistance(topology.pathLoss);
    }
    if (options.nakagamiM)
    {
        const auto fading = CreateObject<NakagamiPropagationLossModel>();
        for (const char* shape : {"m0", "m1", "m2"})
        {
            fading->SetAttribute(shape, DoubleValue(*options.nakagamiM));
        }
        m_propagation->SetNext(fading);
    }
}

double
RadioNetworkLink::SetFullPower(const Topology& topology, const NetworkOptions& options)
{
    const auto getRadio = [this](uint32_t i) {
        return DynamicCast<RadioTransceiver>(Transceiver::For(NetDeviceContainer(devices.Get(i))));
    };
    if (devices.GetN() == 0)
    {
        return 0;
    }
    const auto first = getRadio(0);
    const bool followsRange = !topology.positions.empty() && topology.range &&
                              !options.propagation && !options.fullPowerDbm;
    const auto lossDb =
        followsRange ? std::optional(topology.pathLoss.GetLossDb(*topology.range)) : std::nullopt;
    double fullDbm = lossDb ? first->GetSensitivityDbm() + *lossDb + POWER_TOLERANCE_DB
                            : options.fullPowerDbm.value_or(first->GetPhyPowerDbm());
    if (!options.radio.empty() && !options.fullPowerDbm)
    {
        fullDbm = ChooseLevelDbm(options.radio, topology, first->GetSensitivityDbm(), lossDb);
    }
    if (fullDbm < first->GetLeastPowerDbm() || fullDbm > EXTREME_DB)
    {
        throw InputError("the link " + options.link + " cannot send at a full power of " +
                         FormatDbm(fullDbm) + (followsRange ? ", which the range needs" : ""));
    }
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        getRadio(i)->SetPhyPowerDbm(fullDbm);
    }
    derived.push_back("full power " + FormatDbm(fullDbm) + ", for a sensitivity of " +
                      FormatDbm(first->GetSensitivityDbm()));

    constexpr double ONE_WATT_DBM = 30;
    if (followsRange && fullDbm > ONE_WATT_DBM)
    {
        warnings.push_back("the range needs " + FormatDbm(fullDbm) +
                           ", more than real radios of this kind send");
    }
    if (topology.positions.empty() && !options.propagation)
    {
        const auto weak =
            std::count_if(topology.arcs.begin(), topology.arcs.end(), [&](const Arc& arc) {
                return first->GetNeededPowerDbm(-arc.weight) > fullDbm;
            });
        if (weak > 0)
        {
            warnings.push_back(std::to_string(weak) + " of " +
                               std::to_string(topology.arcs.size()) + " arcs are too weak for " +
                               options.link + " at " + FormatDbm(fullDbm) + ", and only interfere");
        }
    }
    return fullDbm;
}

} // namespace ns3::minmax
