// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COURSE_H
#define UWB_COURSE_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <memory>

namespace ns3::uwb
{

/**
 * Where a mobility model is. Asking one is slow, so those of ns-3's that go straight between the
 * changes of course that they report are asked only after each such change.
 */
class Course
{
  public:
    explicit Course(const Ptr<MobilityModel>& model);

    /** \param now the simulator's time \return the position */
    Vector GetPosition(const Time& now)
    {
        if (m_leg->over)
        {
            Ask(now);
        }
        const Leg& leg = *m_leg;
        const auto steps = static_cast<double>(now.GetTimeStep() - leg.since);
        return {leg.start.x + steps * leg.perStep.x,
                leg.start.y + steps * leg.perStep.y,
                leg.start.z + steps * leg.perStep.z};
    }

  private:
    struct Leg
    {
        Vector start;
        Vector perStep; //!< of the clock
        int64_t since = 0;
        bool over = true;
    };

    void Ask(const Time& now);

    Ptr<MobilityModel> m_model;
    bool m_straight;
    std::shared_ptr<Leg> m_leg; //!< which the model's trace source holds too
};

} // namespace ns3::uwb

#endif // UWB_COURSE_H
