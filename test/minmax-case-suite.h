// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_CASE_SUITE_H
#define MINMAX_CASE_SUITE_H

#include "ns3/test.h"

#include <cstdlib>
#include <string>

namespace ns3::minmax
{

/// A test case that runs one member function of its subclass, so that a suite's cases share
/// helpers.
template <class Self>
class MethodCase : public TestCase
{
  public:
    using Check = void (Self::*)();

    MethodCase(const std::string& name, Check check)
        : TestCase(name),
          m_check(check)
    {
    }

  protected:
    /// \return how many cases a property test draws: the variable MINMAX_CASES can ask for more
    static uint32_t CountCases(uint32_t usual)
    {
        const char* asked = std::getenv("MINMAX_CASES");
        return asked ? static_cast<uint32_t>(std::stoul(asked)) : usual;
    }

    /// \return the first seed: the variable MINMAX_FIRST_CASE can skip to one that has failed
    static uint32_t FindFirstCase()
    {
        const char* asked = std::getenv("MINMAX_FIRST_CASE");
        return asked ? static_cast<uint32_t>(std::stoul(asked)) : 0;
    }

  private:
    void DoRun() override
    {
        (static_cast<Self*>(this)->*m_check)();
    }

    Check m_check;
};

} // namespace ns3::minmax

#endif // MINMAX_CASE_SUITE_H
