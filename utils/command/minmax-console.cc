// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-console.h"

#include <iostream>
#include <sys/ioctl.h>
#include <unistd.h>

namespace ns3::minmax
{
namespace
{

/// How many columns the progress line fills. There is one terminal, so there is one line.
std::size_t g_progressWidth = 0;

std::size_t
GetTerminalWidth()
{
    constexpr std::size_t usualWidth = 80;
    winsize size = {};
    const bool isKnown = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return isKnown ? size.ws_col : usualWidth;
}

} // namespace

std::string
MakePrintable(std::string_view text)
{
    constexpr std::string_view digits = "0123456789abcdef";
    std::string line;
    for (const char letter : text)
    {
        const auto code = static_cast<unsigned char>(letter);
        if (code < ' ' || code == 0x7f)
        {
            line += {'\\', 'x', digits[code / 16], digits[code % 16]};
        }
        else
        {
            line += letter;
        }
    }
    return line;
}

void
PrintError(std::string_view message)
{
    EraseProgress();
    std::clog << "minmax-tree: " + MakePrintable(message) + "\n" << std::flush;
}

void
PrintWarning(std::string_view message)
{
    PrintError("warning: " + std::string(message));
}

Progress::Progress()
    : m_isTerminal(isatty(STDERR_FILENO) == 1),
      m_start(std::chrono::steady_clock::now()),
      m_next(m_start + std::chrono::seconds(1))
{
}

Progress::~Progress()
{
    EraseProgress();
}

void
Progress::Show(std::string_view text)
{
    if (!m_isTerminal)
    {
        return;
    }
    const auto now = std::chrono::steady_clock::now();
    m_next = now + std::chrono::milliseconds(200);
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - m_start).count();
    // A line that wraps could not be replaced.
    const std::string line = ("[" + std::to_string(seconds) + " s] " + MakePrintable(text))
                                 .substr(0, GetTerminalWidth() - 1);
    EraseProgress();
    std::clog << line << std::flush;
    g_progressWidth = line.size();
}

void
EraseProgress()
{
    if (g_progressWidth > 0)
    {
        std::clog << "\r" + std::string(g_progressWidth, ' ') + "\r" << std::flush;
        g_progressWidth = 0;
    }
}

} // namespace ns3::minmax
