// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CONSOLE_H
#define MINMAX_CONSOLE_H

#include <chrono>
#include <string>
#include <string_view>

namespace ns3::minmax
{

/// \return the text with control characters spelled out, so that it is one harmless line
std::string MakePrintable(std::string_view text);

/// Prints one line on standard error.
void PrintError(std::string_view message);

/// Prints one line on standard error at once. Topology::warnings also reach the JSON result.
void PrintWarning(std::string_view message);

/**
 * One line on a terminal that shows how a long run is doing. Elsewhere it prints nothing.
 *
 *     if (progress.IsDue()) { progress.Show(std::to_string(frames) + " frames"); }
 */
class Progress
{
  public:
    Progress();

    /// Erases the line.
    ~Progress();

    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// \return whether it is time for a new line; cheap enough to ask for every frame
    bool IsDue() const
    {
        return m_isTerminal && std::chrono::steady_clock::now() >= m_next;
    }

    /// Replaces the line.
    void Show(std::string_view text);

  private:
    bool m_isTerminal;
    std::chrono::steady_clock::time_point m_start;
    std::chrono::steady_clock::time_point m_next;
};

/// Erases the progress line, if there is one, before anything else is printed.
void EraseProgress();

} // namespace ns3::minmax

#endif // MINMAX_CONSOLE_H
