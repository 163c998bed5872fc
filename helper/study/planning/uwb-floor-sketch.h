// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_SKETCH_H
#define UWB_FLOOR_SKETCH_H

#include "uwb-site-hops.h"
#include "uwb-study-options.h"

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-relay-chooser.h"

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
 * A quick surrogate for the network model on a floor. It guides a search, and as a control variate
 * lets EstimateLinks() make do with few of that model's own verdicts.
 *
 * It holds one pool of draws, in independent batches, which every link rescales by its own link
 * budget and shadowing. Each hop of a draw is reduced to its effective gain at a receiver, and to
 * the C/N0 that hellos tell of it; the choice of relays and the frame's chances then come from the
 * tables of an IdealLink. On a traced channel, a law that SiteHops fits to each hop stands in for
 * the pool and the shadowing. Threads may share it.
 */
class FloorSketch
{
  public:
    static constexpr int BATCHES = 8;
    static constexpr int BATCH_DRAWS = 256;

    /** All that the network model needs to judge a draw. */
    struct Frame
    {
        /** One of the hops that it may take. */
        struct Leg
        {
            const Radio* radio; //!< the sender's
            Path path;          //!< its rays are RaySource::Draw() of this and the next three
            Ends ends;
            ArrayShape shape;
            uint64_t seed;
            double cn0Hz;   //!< as in Budget
            double heardHz; //!< as in RelayQuery; NaN if it takes those rays to tell
        };

        std::shared_ptr<const Radio> radio; //!< the source's
        std::vector<Leg> hops{};            //!< the direct one, and then both of each candidate
        std::vector<double> offsetsNs{};    //!< by candidate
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
     * \param stream tells pools of one seed apart \param first if given, another pool with the same
     * options, whose channel it shares */
    FloorSketch(const Scenario& scenario,
                const StudyOptions& options,
                uint64_t stream,
                const FloorSketch* first = nullptr);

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

    /** \return the channel */
    const RaySource& GetSource() const
    {
        return *m_source;
    }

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
        size_t ensemble;
        ArrayShape shape;
        uint64_t seed;
        Eigen::ArrayXXf effectiveGains; //!< a column per batch
        Eigen::ArrayXXf heard; //!< the shares of the C/N0 that hellos tell, likewise; 0 if the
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
                 size_t ensemble,
                 const StudyOptions& options,
                 uint64_t stream);
    Hop MakeHop(const Station& from, const Station& to, size_t slot) const;

    /** Gives a hop its pool, or its own law. */
    void Complete(Hop& hop) const;

    /** \return the direct hop, and both hops of each relay that is worth a look */
    std::vector<Hop> ListHops(const FloorLink& link, const std::vector<Station>& relays) const;

    /** \return each hop's (columns) C/N0 in each draw: its pool's shares of what arrives, over a
     * C/N0 */
    static Eigen::ArrayXXf GetCn0s(const std::vector<Hop>& hops,
                                   const Eigen::ArrayXXf& shadowing,
                                   int batch,
                                   bool heard,
                                   double unitHz);

    /** \return the C/N0 of a direct frame that does as well as a choice, as on an IdealLink */
    static float Combine(const IdealLink& ideal,
                         const Choice& choice,
                         const Eigen::ArrayXXf& cn0s,
                         int draw);

    /** \return the cheapest way to send by those C/N0, with so many of their candidates */
    Choice Choose(const Sender& sender,
                  const Eigen::ArrayXXf& cn0s,
                  int draw,
                  size_t candidates) const;

    /** \return a draw's hops and offsets */
    Frame Describe(const Sender& sender,
                   const std::vector<Hop>& hops,
                   const Eigen::ArrayXXf& shadowing,
                   int batch,
                   int draw) const;

    const Scenario& m_scenario;
    size_t m_bytes;
    Selection m_selection;
    std::shared_ptr<const RaySource> m_source;
    std::shared_ptr<const SiteHops> m_sites; //!< null if the channel has ensembles
    uint64_t m_seed;
    std::map<const Radio*, Sender> m_senders;
    std::map<std::tuple<const Radio*, int, size_t>, Pool>
        m_pools; //!< by sender, listening antennas and ensemble
    Eigen::ArrayXXf
        m_normals; //!< a column per batch, from which each hop takes a stretch of its own
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_SKETCH_H
