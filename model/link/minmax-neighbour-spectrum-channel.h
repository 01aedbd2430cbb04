// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NEIGHBOUR_SPECTRUM_CHANNEL_H
#define MINMAX_NEIGHBOUR_SPECTRUM_CHANNEL_H

#include "ns3/minmax-position-watch.h"
#include "ns3/single-model-spectrum-channel.h"

#include <memory>
#include <unordered_map>
#include <vector>

namespace ns3::minmax
{

/**
 * Gives the results of its base class, but remembers which PHYs are within MaxLossDb of each
 * sender, so that a frame costs those and not the whole network.
 *
 * Its loss and delay models must depend on positions alone, and must be set before the first
 * frame. Where nodes move, or have antennas, it does the base class's work. Frames that use a list
 * fire neither "PathLoss" nor "Gain", and one that is too faint for a PHY to lock on to may reach
 * it as plain interference, which fires no "PhyRxDrop".
 */
class NeighbourSpectrumChannel : public SingleModelSpectrumChannel
{
  public:
    static TypeId GetTypeId();

    void AddRx(Ptr<SpectrumPhy> phy) override;
    void StartTx(Ptr<SpectrumSignalParameters> signal) override;

  private:
    struct Neighbour
    {
        SpectrumPhy* phy;
        uint32_t node;
        double gain;
        double faintBelowW; ///< The PHY cannot lock on to a frame that was sent with less power.
        Time delay;
    };

    using SparePsds = std::vector<Ptr<SpectrumValue>>;
    template <typename Signal>
    class PooledSignal;

    void DoDispose() override;

    void Arrive(SpectrumPhy* phy, double gain, const Ptr<SpectrumSignalParameters>& sent);

    /// Spares the PHY the test of whether to lock on, for which it sums all signals in the air.
    void Interfere(SpectrumPhy* phy, double gain, const Ptr<SpectrumSignalParameters>& sent);

    /// Forgets the lists if they are out of date. \return whether lists can be used
    bool UpdateLists();

    const std::vector<Neighbour>& GetNeighbours(const Ptr<SpectrumPhy>& sender);

    std::vector<Ptr<SpectrumPhy>> m_phys;
    PositionWatch m_positions; ///< Of the first of m_phys, as far as they suit lists.
    uint64_t m_epoch{0};
    std::unordered_map<const SpectrumPhy*, std::vector<Neighbour>> m_lists;
    std::shared_ptr<SparePsds> m_sparePsds{std::make_shared<SparePsds>()};
};

} // namespace ns3::minmax

#endif // MINMAX_NEIGHBOUR_SPECTRUM_CHANNEL_H
