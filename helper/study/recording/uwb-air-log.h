// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AIR_LOG_H
#define UWB_AIR_LOG_H

#include "ns3/uwb-way-log.h"

namespace ns3::uwb
{

/** Keeps slots and frames for a replay: all of them while they are few, and else excerpts that are
 * spread evenly over the run. */
class AirLog
{
  public:
    /** The references must outlive this. \param most slots and frames to keep, unless a few
     * excerpts of a large network need more */
    AirLog(const Scenario& scenario, WayLog& ways, EventLog& log, size_t most);

    /** Notes a TDMA slot that starts. \param contended whether it is open to a whole piconet */
    void NoteSlot(double timeS, double lengthS, ShortAddress node, bool contended);

    /** Notes a frame that starts. \param radio its source's */
    void NoteFrame(double timeS, const Radio& radio, size_t bytes, const FrameHeader& header);

    /** Notes how a frame has fared at a destination. */
    void NoteOutcome(const FrameHeader& header, const FrameOutcome& outcome);

    /** Writes what is left. */
    void Finish();

  private:
    struct Frame
    {
        double startS;
        FrameUse use;
        ShortAddress source;
        ShortAddress destination;
        WayLog::Way way;
        size_t bytes;
        size_t layout;
        Cell outcome{};
        uint32_t silentRelays = 0; //!< a bit for each
    };

    /** \return whether an excerpt has room for one more that starts now */
    bool Admit(double timeS);

    /** \return the number of a frame's rows in the table air_layouts, which it adds if need be */
    size_t FindLayout(const Radio& radio, size_t bytes, const Mode& mode);

    const Scenario& m_scenario;
    WayLog& m_ways;
    EventLog& m_log;
    size_t m_perExcerpt;
    double m_spacingS; //!< between the excerpts' starts
    size_t m_kept = 0;
    std::optional<double> m_openedS = 0; //!< the start of the present excerpt
    std::vector<Frame> m_frames;         //!< in the order of their starts
    std::map<std::tuple<const Radio*, size_t, Rate, size_t, int, int, size_t, bool>, size_t>
        m_layouts;
    std::map<int, double> m_contendedS; //!< by piconet, the middle of its last contended time
};

} // namespace ns3::uwb

#endif // UWB_AIR_LOG_H
