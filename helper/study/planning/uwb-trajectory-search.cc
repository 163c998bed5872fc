// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-trajectory-search.h"

#include "ns3/uwb-threads.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

// The resolution.
constexpr double FINEST_CELL_M = 0.25;
constexpr double MOST_SITES = 2500; //!< of a lattice, unless the user asks for more
constexpr double FAIR_SITES = 400;  //!< below that, the moments are thinned first
constexpr double FEWEST_SITES = 100;
constexpr double MAX_GIVEN_SITES = 40000;
constexpr double FEWEST_STEPS = 16;
constexpr double MOST_STEPS = 5000;
constexpr double MOST_DRIVE_STEPS = 100; //!< for the sake of a vehicle's own speed
constexpr double NODE_STEP_M = 1.5;      //!< that other nodes go in a step

// The bounds on the work, each of which is some tens of seconds of one core at most.
constexpr double MAX_GUESSES = 1e7; //!< of one flow at one site
constexpr double MAX_TRACES = 6e4;
constexpr double MAX_MOVES = 2e9;
constexpr double MAX_ARRIVALS = 8e6;  //!< which bounds the memory
constexpr double MAX_SKETCHES = 6e4;  //!< of one flow's batch, in refining
constexpr double TRACE_SKETCHES = 12; //!< what a trace takes

constexpr size_t ASCENT_ROUNDS = 4; //!< in each of which every vehicle is planned once
constexpr double USUAL_SCANS = 10;  //!< of each of several vehicles
constexpr size_t REFINING_PASSES = 12;
constexpr double LURE = 0.05; //!< as in Outlook
constexpr double METRE_PRICE_S = 0.003;
constexpr double CORNER_PRICE_S = 0.01;
constexpr double TRACED_PRICES = 3; //!< times as high, as the laws fitted to its hops are noisy

/** \return the part of the floor in which a vehicle can be, and may be of use */
Area
FindBox(const TrajectoryObjective& objective, const Vehicle& vehicle)
{
    const Scenario& scenario = objective.GetScenario();
    const Area& area = scenario.area;
    const auto [x, y, z] = vehicle.start;
    Area used{x, y, x, y};
    for (const Vehicle& other : objective.GetVehicles())
    {
        used.Include(other.start[0], other.start[1]);
    }
    for (const size_t node : objective.GetParties())
    {
        for (const TrackPoint& point : EndAt(scenario.nodes[node].track, scenario.durationS))
        {
            used.Include(point.position[0], point.position[1]);
        }
    }
    used = objective.CountDraws() > 1 ? area : used;
    const double marginM =
        std::max(8.0, std::hypot(used.maxX - used.minX, used.maxY - used.minY) / 4);
    const double reachM = 1.1 * vehicle.speedMps * scenario.durationS;
    const Area box{std::max({area.minX, used.minX - marginM, x - reachM}),
                   std::max({area.minY, used.minY - marginM, y - reachM}),
                   std::min({area.maxX, used.maxX + marginM, x + reachM}),
                   std::min({area.maxY, used.maxY + marginM, y + reachM})};
    // Vehicles that share their sites share their traces.
    return 2 * (box.maxX - box.minX) * (box.maxY - box.minY) >
                   (area.maxX - area.minX) * (area.maxY - area.minY)
               ? area
               : box;
}

/** The lattices' cells and the objective's moments, and whether their work is within bounds. */
class SearchScale
{
  public:
    /** Sets the objective's moments. */
    SearchScale(TrajectoryObjective& objective, const std::optional<double>& cellM)
        : m_objective(objective),
          m_cellM(cellM)
    {
        for (const Vehicle& vehicle : objective.GetVehicles())
        {
            boxes.push_back(FindBox(objective, vehicle));
        }
        double sites = MOST_SITES;
        double steps = MOST_STEPS;
        while (!(affordable = Try(sites, steps)))
        {
            const auto taken = static_cast<double>(objective.GetSteps());
            if (!cellM && sites > (taken > FEWEST_STEPS ? FAIR_SITES : FEWEST_SITES))
            {
                sites *= 0.85;
            }
            else if (taken > FEWEST_STEPS)
            {
                steps = std::max(FEWEST_STEPS, std::floor(0.8 * taken));
            }
            else
            {
                break;
            }
        }
    }

    std::vector<Area> boxes; //!< by vehicle
    std::vector<double> cellsM;
    bool affordable = false;

  private:
    double CountSites(size_t vehicle) const
    {
        const Area& box = boxes[vehicle];
        return std::ceil((box.maxX - box.minX) / cellsM[vehicle]) *
               std::ceil((box.maxY - box.minY) / cellsM[vehicle]);
    }

    bool Try(double sites, double mostSteps)
    {
        const double durationS = m_objective.GetScenario().durationS;
        double steps = std::max(FEWEST_STEPS, m_objective.GetPaceMps() * durationS / NODE_STEP_M);
        cellsM.clear();
        for (size_t i = 0; i < boxes.size(); ++i)
        {
            const double widthM = boxes[i].maxX - boxes[i].minX;
            const double depthM = boxes[i].maxY - boxes[i].minY;
            const double reachM = m_objective.GetVehicles()[i].speedMps * durationS;
            cellsM.push_back(m_cellM.value_or(std::max({std::min(FINEST_CELL_M, reachM / 8),
                                                        std::sqrt(widthM * depthM / sites),
                                                        std::max(widthM, depthM) / sites})));
            if (CountSites(i) > MAX_GIVEN_SITES)
            {
                throw InputError("grid",
                                 "that makes " + FormatSignificant(CountSites(i), 6) +
                                     " cells, and the limit for paths is " +
                                     FormatNumber(MAX_GIVEN_SITES) + "; use larger ones");
            }
            steps = std::max(steps, std::min(reachM / (2 * cellsM[i]), MOST_DRIVE_STEPS));
        }
        m_objective.SetSteps(static_cast<size_t>(std::ceil(std::min(steps, mostSteps))));
        return IsAffordable();
    }

    bool IsAffordable() const
    {
        const Scenario& scenario = m_objective.GetScenario();
        const std::vector<Vehicle>& vehicles = m_objective.GetVehicles();
        const auto steps = static_cast<double>(m_objective.GetSteps());
        const auto others = static_cast<double>(vehicles.size() - 1);
        const double scans = others > 0 ? USUAL_SCANS : 1;
        double rows = 0;
        for (size_t moment = 0; moment <= m_objective.GetSteps(); ++moment)
        {
            rows += others > 0 || !m_objective.Repeats(moment, {{}}, 0) ? 1 : 0;
        }
        double guesses = 0;
        double moves = 0;
        double mostSites = 0;
        std::map<std::tuple<double, double, double, double>, double> distinctSites;
        for (size_t i = 0; i < vehicles.size(); ++i)
        {
            const double sites = CountSites(i);
            const double cells = vehicles[i].speedMps * scenario.durationS / steps / cellsM[i];
            guesses += scans * rows * sites;
            // Finding a site's moves takes as long as some tens of steps over them.
            moves += (scans * steps + 100) * sites *
                     std::min(sites, std::max(M_PI * cells * cells, 60.0));
            mostSites = std::max(mostSites, sites);
            distinctSites[{boxes[i].minX, boxes[i].minY, cellsM[i], vehicles[i].start[2]}] = sites;
        }
        guesses *= static_cast<double>(scenario.flows.size() * m_objective.CountDraws()) *
                   (1 + std::min(static_cast<double>(scenario.walls.size()) / 50, 10.0));
        const double places = static_cast<double>(m_objective.CountPlaces()) +
                              (scenario.network.cooperation.CountHops() > 1 ? others * steps : 0);
        double traces = 0;
        for (const auto& [lattice, sites] : distinctSites)
        {
            traces += scenario.network.channel.model == ChannelModel::TRACED ? sites * places : 0;
        }
        // Who chooses the cells accepts the time that they take, but for the moments.
        const double leeway = m_cellM ? 10 : 1;
        return guesses <= leeway * MAX_GUESSES && traces <= leeway * MAX_TRACES &&
               moves <= leeway * MAX_MOVES && mostSites * steps <= MAX_ARRIVALS;
    }

    TrajectoryObjective& m_objective;
    std::optional<double> m_cellM;
};

/** The coordinate ascent over the vehicles. */
class FleetSearch
{
  public:
    /** Tracks, and their value by the sketch less the price of their length. */
    struct Plan
    {
        FleetTracks tracks;
        double valueS = -HUGE_VAL;
    };

    FleetSearch(const TrajectoryObjective& objective,
                const FloorRouter& router,
                const SearchScale& scale,
                const StudyOptions& study);

    /** Plans the vehicles in turn, and keeps the best plan that it meets. \param parks whether
     * they drive to one place only \param backwards whether the last goes first */
    void Ascend(FleetTracks tracks,
                bool parks,
                bool backwards,
                const StudyOptions& study,
                Plan& best);

    /** \return a plan, refined off the lattices */
    FleetTracks Refine(const Plan& plan, bool parks, const StudyOptions& study);

    std::deque<DriveRules> rules; //!< by vehicle
    std::deque<DriveLattice> lattices;

  private:
    /** A vehicle's latest GainMap, and what that was made for. */
    struct Scanned
    {
        FleetTracks others;
        double lure = 0;
        GainMap gains{};
    };

    const GainMap& Scan(size_t vehicle, FleetTracks others, double lure, const StudyOptions& study);
    double Evaluate(const FleetTracks& tracks) const;
    double GetCrowding(size_t moment,
                       const FleetTracks& tracks,
                       size_t vehicle,
                       const Point& place) const;

    /** \return a moment's value by the sketch, less some of what a small misplacement would cost */
    double Judge(size_t moment,
                 const FleetTracks& tracks,
                 size_t vehicle,
                 const Point& place,
                 int batches) const;

    /** Refines each track by Judge(), as far as the bound on the work allows. */
    void Polish(FleetTracks& tracks, bool parks, const StudyOptions& study) const;

    const TrajectoryObjective& m_objective;
    size_t m_jobs;
    size_t m_rounds;
    std::vector<Scanned> m_scans;
};

FleetSearch::FleetSearch(const TrajectoryObjective& objective,
                         const FloorRouter& router,
                         const SearchScale& scale,
                         const StudyOptions& study)
    : m_objective(objective),
      m_jobs(study.jobs),
      m_rounds(scale.boxes.size() == 1 ? 1
               : scale.affordable      ? ASCENT_ROUNDS
                                       : 2),
      m_scans(scale.boxes.size())
{
    const Scenario& scenario = objective.GetScenario();
    // In a short run, and behind fast nodes, the prices would swallow real gains.
    const double factor =
        std::min(1.0, scenario.durationS / 20) *
        (scenario.network.channel.model == ChannelModel::TRACED ? TRACED_PRICES : 1);
    for (size_t i = 0; i < scale.boxes.size(); ++i)
    {
        study.Tell(static_cast<double>(i) / static_cast<double>(scale.boxes.size()),
                   "finding ways");
        const Vehicle& vehicle = objective.GetVehicles()[i];
        const double haste = std::max(1.0, std::min(vehicle.speedMps, objective.GetPaceMps()) / 2);
        rules.push_back({router,
                         vehicle,
                         scenario.durationS,
                         objective.GetSteps(),
                         factor * METRE_PRICE_S / haste,
                         factor * CORNER_PRICE_S});
        lattices.emplace_back(rules.back(),
                              scale.boxes[i],
                              scale.cellsM[i],
                              [&](const Point& place) { return objective.IsTaken(place); });
    }
}

const GainMap&
FleetSearch::Scan(size_t vehicle, FleetTracks others, double lure, const StudyOptions& study)
{
    constexpr size_t CHUNK_SITES = 128;
    others[vehicle].clear();
    Scanned& scan = m_scans[vehicle];
    if (scan.others == others && scan.lure == lure)
    {
        return scan.gains;
    }
    scan = {others, lure};
    const DriveLattice& lattice = lattices[vehicle];
    std::vector<std::vector<float>>& rows = scan.gains.rows;
    std::vector<size_t> moments; // the last of each row
    for (size_t moment = 0; moment <= m_objective.GetSteps(); ++moment)
    {
        (m_objective.Repeats(moment, others, vehicle) ? moments.back() : moments.emplace_back()) =
            moment;
        scan.gains.rowOf.push_back(moments.size() - 1);
    }
    std::vector<std::pair<size_t, size_t>> chunks;
    for (const size_t moment : moments)
    {
        rows.emplace_back(lattice.CountSites(moment));
        for (size_t first = 0; first < rows.back().size(); first += CHUNK_SITES)
        {
            chunks.emplace_back(rows.size() - 1, first);
        }
    }
    RunWithProgress(
        chunks.size(),
        m_jobs,
        [&](size_t chunk) {
            const auto [row, first] = chunks[chunk];
            const TrajectoryObjective::Outlook outlook(m_objective,
                                                       moments[row],
                                                       others,
                                                       vehicle,
                                                       lure);
            for (size_t site = first; site < std::min(first + CHUNK_SITES, rows[row].size());
                 ++site)
            {
                rows[row][site] = static_cast<float>(outlook.Guess(lattice.GetSites()[site]));
            }
        },
        [&](double share) { study.Tell(share, "scanning the floor"); });
    for (std::vector<float>& row : rows)
    {
        lattice.Smooth(row);
    }
    return scan.gains;
}

double
FleetSearch::GetCrowding(size_t moment,
                         const FleetTracks& tracks,
                         size_t vehicle,
                         const Point& place) const
{
    const bool taken = place != rules[vehicle].vehicle.start && m_objective.IsTaken(place);
    return taken ? rules[vehicle].GetStepS()
                 : m_objective.GetCrowding(m_objective.ListOthers(moment, tracks, vehicle), place);
}

double
FleetSearch::Evaluate(const FleetTracks& tracks) const
{
    std::vector<double> valuesS(m_objective.GetSteps() + 1);
    RunInThreads(
        valuesS.size(),
        m_jobs,
        [&](size_t moment) {
            valuesS[moment] = m_objective.Sketch(moment, tracks, 1);
            for (size_t i = 0; i < tracks.size(); ++i)
            {
                const double timeS = rules[i].GetStepS() * static_cast<double>(moment);
                valuesS[moment] -=
                    m_objective.GetCrowding(m_objective.ListOthers(moment, tracks, i),
                                            FindOnTrack(tracks[i], timeS));
            }
        },
        [] {});
    double valueS = std::accumulate(valuesS.begin(), valuesS.end(), 0.0);
    for (size_t i = 0; i < tracks.size(); ++i)
    {
        valueS -= rules[i].metrePriceS * MeasureTrackM(tracks[i]);
    }
    return valueS;
}

void
FleetSearch::Ascend(FleetTracks tracks,
                    bool parks,
                    bool backwards,
                    const StudyOptions& study,
                    Plan& best)
{
    const size_t count = tracks.size();
    const bool chains = count > 1 && m_objective.GetScenario().network.cooperation.CountHops() > 1;
    double lastS = -HUGE_VAL;
    for (size_t round = 0; round < m_rounds; ++round)
    {
        const double lure = chains && 2 * round < m_rounds ? LURE : 0;
        for (size_t turn = 0; turn < count; ++turn)
        {
            const size_t i = backwards ? count - 1 - turn : turn;
            const auto done = static_cast<double>(round * count + turn);
            const auto all = static_cast<double>(m_rounds * count);
            const GainMap& gains =
                Scan(i, tracks, lure, study.During(done / all, (done + 1) / all));
            const auto crowding = [&](size_t moment) {
                return [this, others = m_objective.ListOthers(moment, tracks, i)](
                           const Point& place) { return m_objective.GetCrowding(others, place); };
            };
            tracks[i] = parks ? lattices[i].FindBestStop(gains, crowding)
                              : lattices[i].FindBestDrive(gains, crowding);
        }
        const double valueS = count == 1 ? 0 : Evaluate(tracks);
        best = valueS > best.valueS ? Plan{tracks, valueS} : best;
        if (lure == 0 && valueS < lastS + 1e-3 * rules[0].durationS)
        {
            break;
        }
        lastS = valueS;
    }
}

double
FleetSearch::Judge(size_t moment,
                   const FleetTracks& tracks,
                   size_t vehicle,
                   const Point& place,
                   int batches) const
{
    constexpr double ASIDE_M = 0.4;
    const TrajectoryObjective::Outlook outlook(m_objective, moment, tracks, vehicle);
    const double ownS = outlook.Guess(place);
    double lossS = 0;
    for (const Point& way : {Point{1, 0, 0}, Point{0, 1, 0}, Point{-1, 0, 0}, Point{0, -1, 0}})
    {
        const Point aside = AddScaled(place, ASIDE_M, way);
        lossS += rules[vehicle].router.IsClear(place, aside) ? ownS - outlook.Guess(aside) : 0;
    }
    return m_objective.Sketch(moment, tracks, batches, std::pair(vehicle, place)) -
           std::max(lossS, 0.0) / 8 - GetCrowding(moment, tracks, vehicle, place);
}

void
FleetSearch::Polish(FleetTracks& tracks, bool parks, const StudyOptions& study) const
{
    constexpr size_t PARKED_MOMENTS = 32;
    const Scenario& scenario = m_objective.GetScenario();
    // An odd stride lets the moments take all batches in turn.
    const size_t stride = parks ? m_objective.GetSteps() / PARKED_MOMENTS | 1 : 1;
    const size_t looks =
        DriveRefiner::PASS_LOOKS * tracks.size() * (m_objective.GetSteps() / stride + 1);
    const auto sketches =
        static_cast<double>(looks * m_objective.CountDraws() * scenario.flows.size()) *
        (scenario.network.cooperation.CountHops() > 1 ? 3 : 1);
    const double traces =
        scenario.network.channel.model == ChannelModel::TRACED
            ? static_cast<double>(5 * looks * m_objective.CountDraws() *
                                  (m_objective.GetParties().size() + tracks.size()))
            : 0;
    const double affordable = MAX_SKETCHES / (parks ? 3 : 1) / (sketches + TRACE_SKETCHES * traces);
    const size_t passes = std::min(static_cast<size_t>(affordable), REFINING_PASSES);
    const int batches = affordable > 2 * REFINING_PASSES ? 2 : 1;
    size_t done = 0;
    for (size_t i = 0; passes >= 2 && i < tracks.size(); ++i)
    {
        DriveRefiner refiner(
            rules[i],
            tracks[i],
            [&](size_t moment, const Point& place) {
                if (++done % 256 == 0)
                {
                    study.Tell(
                        std::min(1.0,
                                 static_cast<double>(done) / static_cast<double>(passes * looks)),
                        "refining the paths");
                }
                return Judge(moment, tracks, i, place, batches);
            },
            stride);
        const double stepM = lattices[i].GetCellM();
        tracks[i] = parks ? refiner.MoveStop(stepM, passes) : refiner.Reshape(stepM, passes);
    }
}

FleetTracks
FleetSearch::Refine(const Plan& plan, bool parks, const StudyOptions& study)
{
    FleetTracks tracks = plan.tracks;
    const auto count = static_cast<double>(tracks.size());
    for (size_t i = 0; !parks && i < tracks.size(); ++i)
    {
        const auto done = static_cast<double>(i);
        const GainMap& gains =
            Scan(i, tracks, 0, study.During(0.3 * done / count, 0.3 * (done + 1) / count));
        const auto value = [&](size_t moment, const Point& place) {
            return lattices[i].Interpolate(gains.rows[gains.rowOf[moment]], place) -
                   GetCrowding(moment, tracks, i, place);
        };
        tracks[i] = DriveRefiner(rules[i], tracks[i], value)
                        .Reshape(lattices[i].GetCellM(), REFINING_PASSES);
    }
    Polish(tracks, parks, study.During(0.3, 1));
    for (size_t i = 0; i < tracks.size(); ++i)
    {
        tracks[i] = rules[i].Round(tracks[i]);
    }
    return tracks;
}

} // namespace

TrajectoryFinalists
SearchTrajectories(TrajectoryObjective& objective,
                   const FloorRouter& router,
                   const std::optional<double>& cellM,
                   const StudyOptions& study)
{
    const SearchScale scale(objective, cellM);
    FleetSearch search(objective, router, scale, study.During(0, 0.05));
    const Scenario& scenario = objective.GetScenario();
    const size_t count = objective.GetVehicles().size();
    TrajectoryFinalists finalists{{}, {}, {}, {}, 0, search.rules[0].GetStepS()};
    for (size_t i = 0; i < count; ++i)
    {
        const DriveRules& rules = search.rules[i];
        Track given = EndAt(scenario.nodes[rules.vehicle.node].track, scenario.durationS);
        if (given[0].timeS > 0)
        {
            given.insert(given.begin(), {0, rules.vehicle.start});
        }
        finalists.staying.push_back(rules.Round({{0, rules.vehicle.start}}));
        finalists.given.push_back(rules.Allows(given) ? rules.Round(given) : Track());
        finalists.cellM = std::max(finalists.cellM, search.lattices[i].GetCellM());
    }

    const bool again = count > 1 && scale.affordable;
    FleetSearch::Plan parked;
    search.Ascend(FleetTracks(count), true, false, study.During(0.05, 0.35), parked);
    if (again)
    {
        search.Ascend(FleetTracks(count), true, true, study.During(0.35, 0.45), parked);
    }
    FleetSearch::Plan moving;
    search.Ascend(parked.tracks, false, false, study.During(0.45, 0.55), moving);
    if (again)
    {
        search.Ascend(FleetTracks(count), false, true, study.During(0.55, 0.65), moving);
    }
    if (again && std::any_of(finalists.given.begin(),
                             finalists.given.end(),
                             [](const Track& track) { return MeasureTrackM(track) > 0; }))
    {
        search.Ascend(finalists.given, false, false, study.During(0.65, 0.75), moving);
    }
    finalists.moving = search.Refine(moving, false, study.During(0.75, 0.95));
    finalists.parked = search.Refine(parked, true, study.During(0.95, 1));
    return finalists;
}

} // namespace ns3::uwb
