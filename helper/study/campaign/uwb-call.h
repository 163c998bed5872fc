// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CALL_H
#define UWB_CALL_H

#include "uwb-campaign-options.h"
#include "uwb-front.h"

namespace ns3::uwb
{

/** One call of a campaign: who asks for what, in the words of the command that does the same. */
class Call
{
  public:
    /** \param name the command's \param options and the front must outlive this \throw InputError
     */
    template <class Options>
    Call(std::string name, const Options& options, Front& front)
        : Call(std::move(name), options, front, Options::GetParameters(), &options)
    {
    }

    /** \return whether the caller has set one of the command's own flags */
    bool Has(const std::string& key) const
    {
        return FindSetting(flags, key) != nullptr;
    }

    /** \return whether anything takes more than the answer */
    bool WantsDetail() const
    {
        return !options.out.empty() || front.keepsAll;
    }

    /** \return the processes or threads to use */
    size_t GetJobs() const;

    /** \return the whole command */
    std::string GetCommand() const;

    /** \return the flags and settings that all points share, but for those of the effort */
    std::string DescribeFixed() const;

    /** \return the command for one point alone, without --out and the number of runs */
    std::string Repeat(size_t point, const Settings& bySweep) const;

    /** \return the table with the swept keys in place of its first column, the point */
    Table WithSweep(Table table) const;

    std::string name;
    const CampaignOptions& options;
    Front& front;
    Sweep sweep;    //!< that of the options, unless the campaign makes its own points
    Settings flags; //!< those of its own that the caller has set, each with its word as its origin

  private:
    Call(std::string command,
         const CampaignOptions& shared,
         Front& caller,
         const Fields& fields,
         const void* own);
};

/** \return a command's words as a shell would take them */
std::string QuoteForShell(const std::vector<std::string>& words);

/** \return the settings, each under the key that it names by key, name or flag \throw InputError */
Settings FindKeys(Settings settings, const Fields& parameters);

/** \return the error, naming the flag, or the key as one of these settings typed it */
InputError BlameFlag(const InputError& error, const Settings& settings);

/** Calls a function, and throws its InputError as BlameFlag() gives it. */
void BlameFlags(const Settings& settings, const std::function<void()>& call);

/** \return a configuration struct with the settings that are its own \throw InputError */
template <class Options>
Options
Apply(const Settings& settings, Options options)
{

    BlameFlags(settings, [&] {
        for (const Setting& setting : settings)
        {
            Options::GetParameters().Set(options, setting.key, setting.value);
        }
    });
    return options;
}

} // namespace ns3::uwb

#endif // UWB_CALL_H
