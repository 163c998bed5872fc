// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COMMAND_LINE_H
#define UWB_COMMAND_LINE_H

#include "uwb-front.h"

#include "ns3/uwb-parameter-table.h"
#include "ns3/uwb-setting.h"

#include <map>
#include <optional>
#include <set>

namespace ns3::uwb
{

/** The flags that several commands have. GetParameters() explains each member. */
struct CommonFlags
{
    uint32_t seed = 1;
    std::optional<int> jobs;
    std::string out;

    /** \return the declarations of the members */
    static const ParameterTable<CommonFlags>& GetParameters();
};

/** A command's arguments, checked for unknown flags and for bad values of the common ones. */
class Arguments
{
  public:
    /** What a command takes. */
    struct Syntax
    {
        std::string name;
        std::string summary;
        std::string
            operand; //!< the name of its argument that is no flag; in brackets for any number
        std::vector<Parameter> parameters;             //!< each is a flag
        std::map<std::string, std::string> switches{}; //!< flags without a value, and their help
        std::map<std::string, std::string> lists{};    //!< likewise those that may repeat
        bool computes = true; //!< whether it takes the flags for seeds, sweeps and output
        bool sweeps = true;   //!< false to leave out those for sweeps
    };

    /** \param words all that follows the command's name \param front must outlive this \throw
     * InputError */
    Arguments(Syntax syntax, const std::vector<std::string>& words, Front& front);

    /** \return who calls */
    Front& GetFront() const
    {
        return m_front;
    }

    /** \return the command as it was typed */
    const std::string& GetTyped() const
    {
        return m_typed;
    }

    /** \return whether --help was given */
    bool WantsHelp() const
    {
        return m_help;
    }

    /** \return the text for --help */
    std::string GetHelp() const;

    /** \return whether --csv was given */
    bool WantsCsv() const
    {
        return m_csv;
    }

    /** \return whether one of the command's switches was given */
    bool Has(const std::string& name) const
    {
        return m_switches.count(name) > 0;
    }

    /** \return the values of one of its flags that may repeat */
    std::vector<std::string> GetList(const std::string& name) const
    {
        return m_lists.at(name);
    }

    /** \return the command's name */
    const std::string& GetName() const
    {
        return m_syntax.name;
    }

    /** \return whether --out was given */
    bool WantsFolder() const
    {
        return !m_common.out.empty();
    }

    /** \return whether anything takes more than the printed tables */
    bool WantsDetail() const
    {
        return WantsFolder() || m_front.keepsAll;
    }

    /** \return the argument that is no flag */
    const std::string& GetOperand() const
    {
        return m_operands.at(0);
    }

    /** \return all such arguments */
    const std::vector<std::string>& GetOperands() const
    {
        return m_operands;
    }

    /** \return these arguments with points that the command has made itself */
    Arguments WithPoints(Sweep points) const
    {
        Arguments other = *this;
        other.m_sweep = std::move(points);
        return other;
    }

    /** \return the seed */
    uint32_t GetSeed() const
    {
        return m_common.seed;
    }

    /** \return the processes or threads to use */
    size_t GetJobs() const;

    /** \return the points of --set and --sweep */
    const Sweep& GetSweep() const
    {
        return *m_sweep;
    }

    /** \return the command's own flags, under their keys */
    const Settings& GetFlags() const
    {
        return m_flags;
    }

    /** \return those flags and a point's settings, for a command whose keys are its flags */
    Settings GetSettings(size_t point) const;

    /** \return the folder of --out; empty if there is none */
    std::filesystem::path GetFolder() const
    {
        return m_common.out;
    }

    /** \return the flags and settings that all points share, but for those of the effort */
    std::string DescribeFixed() const;

    /** \return the command for one point alone, without --out and the number of runs */
    std::string Repeat(size_t point, const Settings& bySweep) const;

    /** \return the table with the swept keys in place of its first column, the point */
    Table WithSweep(const Table& table) const;

    /** Prints WithSweep() of a table, as CSV if that was asked for. */
    void Print(const Table& table) const;

    /** Prints notes, where they do not disturb CSV. */
    void PrintNotes(const std::set<std::string>& notes) const;

  private:
    Syntax m_syntax;
    Front& m_front;
    std::string m_typed;
    bool m_help = false;
    bool m_csv = false;
    std::set<std::string> m_switches;
    std::map<std::string, std::vector<std::string>> m_lists;
    std::vector<std::string> m_operands;
    CommonFlags m_common;
    Settings m_flags;
    std::optional<Sweep> m_sweep;
};

/** \return the parameter's key that a setting names, by its key, name or flag \throw InputError if
 * none */
std::string FindKey(const Setting& setting, const std::vector<Parameter>& parameters);

/** \return the error, naming the flag or the key as it was typed */
InputError BlameFlag(const InputError& error, const Settings& settings);

/** \return a configuration struct with the settings that are its own \throw InputError */
template <class Config>
Config
ReadFlags(const Settings& settings, Config config = {})
{
    try
    {
        for (const Setting& setting : settings)
        {
            Config::GetParameters().Set(config, setting.key, setting.value);
        }
    }
    catch (const InputError& error)
    {
        throw BlameFlag(error, settings);
    }
    return config;
}

/** Adds the notes that any result for a network needs: that it breaks the mask, or is a genie's
 * bound. */
void NoteNetwork(const Scenario& scenario, std::set<std::string>& notes);

/** Adds a note if a point of a sweep has another bit rate than the first. */
void NoteBitRate(const Scenario& scenario, const Scenario& first, std::set<std::string>& notes);

} // namespace ns3::uwb

#endif // UWB_COMMAND_LINE_H
