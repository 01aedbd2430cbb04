// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LINEAR_PROGRAM_H
#define MINMAX_LINEAR_PROGRAM_H

#include <cstddef>
#include <memory>
#include <vector>

struct _lprec; // lp_solve's header defines macros such as OPTIMAL and MIN, so it stays out of here.

namespace ns3::minmax
{

/// Minimises over variables that are not negative, with lp_solve. It may grow between solutions.
class LinearProgram
{
  public:
    /// A coefficient, in the row or the column of that index.
    struct Term
    {
        std::size_t index;
        double coefficient;
    };

    LinearProgram();

    /// \return the index of a new variable with that cost and those terms in the rows so far
    std::size_t AddVariable(double cost, const std::vector<Term>& rows);

    /// \return the index of a new row, whose terms must add up to at least so much
    std::size_t AddRow(const std::vector<Term>& variables, double least);

    /// Starts from the last solution. \return whether an optimum was found
    bool Solve();

    /// \return a variable's value in the last solution
    double GetValue(std::size_t variable) const;

    /// \return a row's dual value in the last solution, which is not negative
    double GetPrice(std::size_t row) const;

    /// \return the simplex steps of all solutions so far, each times the rows that it worked on
    double GetWork() const;

  private:
    std::unique_ptr<_lprec, void (*)(_lprec*)> m_solver;
    std::vector<double> m_values;
    std::vector<double> m_prices;
    double m_work{0};
};

} // namespace ns3::minmax

#endif // MINMAX_LINEAR_PROGRAM_H
