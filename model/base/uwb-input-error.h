// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_INPUT_ERROR_H
#define UWB_INPUT_ERROR_H

#include <stdexcept>
#include <string>
#include <utility>

namespace ns3::uwb
{

/** A mistake in what the user gave. The command prints it and exits with 2. */
class InputError : public std::runtime_error
{
  public:
    /** \param message what is wrong, with the file, line or key */
    explicit InputError(const std::string& message)
        : std::runtime_error(message)
    {
    }

    /**
     * \param key the parameter at fault, by which a caller finds where it was set
     * \param problem what is wrong with it
     */
    InputError(std::string key, const std::string& problem)
        : std::runtime_error(key + ": " + problem),
          m_key(std::move(key)),
          m_problem(problem)
    {
    }

    /** \return the parameter at fault; empty if there is no single one */
    const std::string& GetKey() const
    {
        return m_key;
    }

    /** \return what is wrong with that parameter */
    const std::string& GetProblem() const
    {
        return m_problem;
    }

  private:
    std::string m_key;
    std::string m_problem;
};

/** \return what a step returns \throw InputError the step's, after a place such as "PATH:LINE" */
template <class Step>
auto
BlamePlace(const std::string& place, const Step& step)
{
    try
    {
        return step();
    }
    catch (const InputError& error)
    {
        throw InputError(place + ": " + error.what());
    }
}

} // namespace ns3::uwb

#endif // UWB_INPUT_ERROR_H
