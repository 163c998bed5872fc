// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COMMANDS_H
#define UWB_COMMANDS_H

#include "uwb-campaigns.h"

#include <variant>

namespace ns3::uwb
{

/** A campaign by its name, for a front that learns only as it runs which one is wanted. */
struct Command
{
    /** A campaign's options while a front fills them in. */
    struct Form
    {
        /** Sets a flag from its text or its number. \throw InputError naming the flag */
        void Set(const std::string& flag, const std::variant<double, std::string>& value);

        const Command& command;
        void* own; //!< the struct of the command's parameters
        CampaignOptions& options;
        std::vector<std::vector<Point>>* candidates; //!< null unless it places relays
    };

    /** \return the command of a name; null if there is none */
    static const Command* Find(const std::string& name);

    /** \return all of them */
    static const std::vector<Command>& GetAll();

    /** \return its own flags, and those that it shares with others */
    std::vector<Parameter> ListFlags() const;

    std::string name;
    std::string summary;
    std::string operand; //!< the name of its argument that is no flag; in brackets for any number
    const Fields& parameters; //!< its own flags

    /** Has a function fill in the options, and runs the campaign. */
    std::function<void(const Command& self, Front& front, const std::function<void(Form&)>& fill)>
        execute;

    bool sweeps = true;   //!< whether it takes a Sweep
    bool computes = true; //!< whether it takes a seed, jobs and a folder
};

} // namespace ns3::uwb

#endif // UWB_COMMANDS_H
