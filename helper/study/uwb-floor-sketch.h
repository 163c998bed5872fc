// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_SKETCH_H
#define UWB_FLOOR_SKETCH_H

#include "uwb-array-draw.h"
#include "uwb-ideal-link.h"
#include "uwb-study-options.h"

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-relay-search.h"

namespace ns3::uwb
{

/** A device on the floor. */
struct Station
{
    Point position;
    const Radio* radio; //!< one of those that FloorSketch holds
    int piconet;
};

/** A link on the floor, in one direction. */
struct FloorLink
{
    Station from;
    Station to;
};

/**
 * The quick half of the studies of a floor. It holds one pool of draws, in independent batches,
 * which every link rescales. Each hop of a draw is reduced to what its rays are worth to a
 * receiver, and to the level that hellos tell of it. A frame's relays follow from what was heard,
 * unless they are fixed or a genie's, and its chances from what they are worth, both on an
 * IdealLink. Threads may share it.
 */
class FloorSketch
{
  public:
    static constexpr int BATCHES = 8;
    static constexpr int BATCH_DRAWS = 256;

    /** One hop's rays in a draw. */
    struct RayName
    {
        const RayDrawer* drawer;
        uint64_t seed;

        bool operator<(const RayName& other) const
        {
            return std::tie(drawer, seed) < std::tie(other.drawer, other.seed);
        }
    };

    /** All that the exact verdict on a draw needs. */
    struct Frame
    {
        /** One of the hops that it may take. */
        struct Leg
        {
            RayName rays;
            double levelHz; //!< as in Budget
            double heardHz; //!< as in RelayQuery
        };

        std::shared_ptr<const Radio> radio; //!< the source's
        std::vector<Leg> hops{};            //!< the direct one, and then both of each candidate
        std::vector<double> offsetsNs{};    //!< by candidate
        Relays relays{};                    //!< the candidates that the sketch chose, from 0
        double delivery = 0;                //!< as sketched
        double goodputKbps = 0;             //!< likewise
    };

    /** A link's means over one batch. */
    struct Means
    {
        double delivery = 0;
        double goodputKbps = 0;
        std::vector<double> uses{}; //!< by relay, the share of the frames that it helps through
        std::vector<std::pair<int, Frame>> frames{}; //!< those that were asked for, by draw
    };

    /** Draws the pool. \param scenario must outlive this \param options the frames and the seed
     * \param stream tells pools of one seed apart */
    FloorSketch(const Scenario& scenario, const StudyOptions& options, uint64_t stream);

    /** \return a node's station at a position; for none, one with the scenario's own radio */
    Station GetStation(const std::optional<size_t>& node, const Point& position, int piconet) const;

    /**
     * \param link the ends
     * \param relays all that stand on the floor
     * \param batch which draws
     * \param first the first draw to list as a Frame
     * \param step to the next; none is listed if it is 0
     * \return the link's means
     */
    Means Sketch(const FloorLink& link,
                 const std::vector<Station>& relays,
                 int batch,
                 int first = 0,
                 int step = 0) const;

    /** \param frame as sketched \param model for its radio \return the candidates and the slowdown
     * that the network's own search gives it */
    std::pair<Relays, int> Decide(const Frame& frame, LevelModel& model) const;

    /** \return the goodput of frames that all come through */
    double GetKbps(const Radio& radio, const Mode& mode) const;

    /** \return the bytes of a frame */
    size_t GetBytes() const
    {
        return m_bytes;
    }

    /** \return the scenario */
    const Scenario& GetScenario() const
    {
        return m_scenario;
    }

  private:
    /** The draws of one kind of hop. */
    struct Pool
    {
        RayDrawer drawer;
        uint64_t seed;
        Eigen::ArrayXXf worths; //!< a column per batch
        Eigen::ArrayXXf heard;  //!< the shares of the level that hellos tell, likewise; 0 if the
                                //!< sender has no choice
    };

    /** A way to send, with what it costs. */
    struct Option
    {
        Mode mode;
        float cost;
        float kbps;
    };

    /** What goes by the sender's radio. */
    struct Sender
    {
        std::shared_ptr<const Radio> radio;
        std::unique_ptr<IdealLink> ideal;
        std::vector<Option> options;
    };

    struct Hop;
    struct Choice;

    void AddPool(const Sender& sender,
                 int rx,
                 bool clear,
                 const StudyOptions& options,
                 uint64_t stream);
    Hop MakeHop(const Station& from, const Station& to, size_t slot) const;

    /** \return the direct hop, and both hops of each relay that is worth a look */
    std::vector<Hop> ListHops(const FloorLink& link, const std::vector<Station>& relays) const;

    /** \return each hop's (columns) shadowing in each draw, as a power ratio; hops with close ends
     * share it */
    Eigen::ArrayXXf Shade(const std::vector<Hop>& hops, int batch) const;

    /** \return each hop's (columns) level in each draw: its pool's shares of what arrives, over a
     * level */
    static Eigen::ArrayXXf GetLevels(const std::vector<Hop>& hops,
                                     const Eigen::ArrayXXf& shades,
                                     int batch,
                                     const Eigen::ArrayXXf Pool::*shares,
                                     double unitHz);

    /** \return the level of a direct frame that is worth as much as a choice, as on an IdealLink */
    static float Combine(const IdealLink& ideal,
                         const Choice& choice,
                         const Eigen::ArrayXXf& levels,
                         int draw);

    /** \return the cheapest way to send by those levels, with so many of their candidates */
    Choice Choose(const Sender& sender,
                  const Eigen::ArrayXXf& levels,
                  int draw,
                  size_t candidates) const;

    /** \return a draw's hops and offsets */
    Frame Describe(const Sender& sender,
                   const std::vector<Hop>& hops,
                   const Eigen::ArrayXXf& shades,
                   int batch,
                   int draw) const;

    const Scenario& m_scenario;
    size_t m_bytes;
    Selection m_selection;
    Environment m_environment;
    std::map<const Radio*, Sender> m_senders;
    std::map<std::tuple<const Radio*, int, bool>, Pool>
        m_pools; //!< by sender, listening antennas and line of sight
    Eigen::ArrayXXf
        m_normals; //!< a column per batch, from which each hop takes a stretch of its own
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_SKETCH_H
