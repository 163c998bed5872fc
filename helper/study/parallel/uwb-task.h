// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TASK_H
#define UWB_TASK_H

#include "ns3/uwb-table.h"

#include <functional>

namespace ns3::uwb
{

/** What a task tells its campaign while it runs. */
struct TaskOutput
{
    std::function<void(double share, const std::string& step)> tell;
    std::function<void(const Tables& tables)> store; //!< rows that are kept all or none
    std::function<void(const Tables& events)>
        log; //!< rows that are kept only with the next of those
};

/** Does what a request asks, in a process of its own. Its results depend on nothing else. */
using Work = std::function<void(const Table& request, const TaskOutput& output)>;

/** What passes between the processes of a campaign, which are all of one build. */
struct Message
{
    /** The last three end a task. */
    enum class Kind : uint8_t
    {
        REQUEST, //!< to a rank; the text tells the campaign from any other
        STOP,    //!< to a rank, and back once it has stopped
        PROGRESS,
        STAGE, //!< from a worker to its parent; the text is that of a Stage
        EVENTS,
        RESULTS,
        DONE,
        REFUSED, //!< for an InputError
        FAILED
    };

    Kind kind;
    std::string text{};
    Tables tables{};
    double share = 0;

    /** \return whether it ends a task */
    bool IsLast() const
    {
        return kind >= Kind::DONE;
    }

    /** \return it as bytes */
    std::string Pack() const;

    /** \return the message that gave these bytes */
    static Message Unpack(std::string_view bytes);
};

} // namespace ns3::uwb

#endif // UWB_TASK_H
