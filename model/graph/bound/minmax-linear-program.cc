// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-linear-program.h"

#include <algorithm>
#include <lpsolve/lp_lib.h>
#include <new>

namespace ns3::minmax
{

namespace
{

/// Terms as lp_solve takes them: counted from 1, since row 0 is the objective.
struct SparseVector
{
    explicit SparseVector(const std::vector<LinearProgram::Term>& terms)
    {
        for (const LinearProgram::Term& term : terms)
        {
            indices.push_back(static_cast<int>(term.index) + 1);
            coefficients.push_back(term.coefficient);
        }
    }

    int GetCount() const
    {
        return static_cast<int>(indices.size());
    }

    std::vector<int> indices;
    std::vector<double> coefficients;
};

void
RequireMemory(bool hasSucceeded)
{
    if (!hasSucceeded)
    {
        throw std::bad_alloc();
    }
}

/// Stops a solution that has stalled. It counts steps, not time, so that results can be repeated.
int
HasStalled(lprec* solver, void* /* user */)
{
    constexpr COUNTER STEPS_PER_ROW = 50;
    return get_total_iter(solver) > STEPS_PER_ROW * (get_Nrows(solver) + 100) ? TRUE : FALSE;
}

} // namespace

LinearProgram::LinearProgram()
    : m_solver(make_lp(0, 0), &delete_lp)
{
    RequireMemory(m_solver != nullptr);
    set_verbose(m_solver.get(), NEUTRAL);
    set_scaling(m_solver.get(), SCALE_NONE);
    put_abortfunc(m_solver.get(), &HasStalled, nullptr);
}

std::size_t
LinearProgram::AddVariable(double cost, const std::vector<Term>& rows)
{
    SparseVector column(rows);
    column.indices.insert(column.indices.begin(), 0);
    column.coefficients.insert(column.coefficients.begin(), cost);
    RequireMemory(add_columnex(m_solver.get(),
                               column.GetCount(),
                               column.coefficients.data(),
                               column.indices.data()));
    m_values.push_back(0);
    return m_values.size() - 1;
}

std::size_t
LinearProgram::AddRow(const std::vector<Term>& variables, double least)
{
    // lp_solve takes a row without indices for a dense one, and reads past its end.
    SparseVector row(variables.empty() ? std::vector<Term>{{0, 0}} : variables);
    RequireMemory(add_constraintex(m_solver.get(),
                                   row.GetCount(),
                                   row.coefficients.data(),
                                   row.indices.data(),
                                   GE,
                                   least));
    m_prices.push_back(0);
    return m_prices.size() - 1;
}

bool
LinearProgram::Solve()
{
    lprec* solver = m_solver.get();
    const auto attempt = [&] {
        const int status = solve(solver);
        m_work += static_cast<double>(get_total_iter(solver)) * get_Nrows(solver);
        return status == OPTIMAL;
    };
    if (!attempt())
    {
        // A basis that has been carried through many solutions can become singular.
        default_basis(solver);
        if (!attempt())
        {
            return false;
        }
    }
    double* duals = nullptr;
    if (!get_variables(solver, m_values.data()) || !get_ptr_dual_solution(solver, &duals))
    {
        return false;
    }
    std::copy_n(duals + 1, m_prices.size(), m_prices.begin());
    return true;
}

double
LinearProgram::GetValue(std::size_t variable) const
{
    return std::max(m_values[variable], 0.0);
}

double
LinearProgram::GetPrice(std::size_t row) const
{
    return std::max(m_prices[row], 0.0);
}

double
LinearProgram::GetWork() const
{
    return m_work;
}

} // namespace ns3::minmax
