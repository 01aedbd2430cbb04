// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_INPUT_ERROR_H
#define MINMAX_INPUT_ERROR_H

#include <stdexcept>

namespace ns3::minmax
{

/// Bad input or usage. Its text is one line that names the file, the line and the cause.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

} // namespace ns3::minmax

#endif // MINMAX_INPUT_ERROR_H
