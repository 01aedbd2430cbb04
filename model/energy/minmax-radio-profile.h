// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_RADIO_PROFILE_H
#define MINMAX_RADIO_PROFILE_H

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax
{

class Transceiver;

/// \return the bits a second at which a link sends the body of a frame
double GetBitRate(const Transceiver& transceiver);

/// The power levels of a radio chip, and the watts that it draws in each state.
struct RadioProfile
{
    /**
     * \param text a chip's name, or figures such as
     *        "receive:18.8mA,sleep:20uA,-25dBm:8.5mA,0dBm:17.4mA,supply:3V"
     * \throws std::invalid_argument for any other text, and if a louder level draws less
     */
    static RadioProfile Parse(const std::string& text);

    /// \return whether the text is meant for Parse, be it right or wrong
    static bool IsMeant(const std::string& text);

    /// \return the names of the chips, with commas between them
    static std::string ListChips();

    /// \return the transmit powers, rising
    std::vector<double> GetLevelsDbm() const;

    std::string name;
    std::map<double, double> transmitW; ///< By level, in dBm.
    double receiveW{0};                 ///< Also while it listens to an empty channel.
    double sleepW{0};
    std::optional<double> bitRate; ///< The chip's own, for comparison with the link's.
};

} // namespace ns3::minmax

#endif // MINMAX_RADIO_PROFILE_H
