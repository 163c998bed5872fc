// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-path-export.h"

#include "ns3/uwb-channel-model.h"
#include "ns3/uwb-link.h"
#include "ns3/uwb-movement.h"
#include "ns3/uwb-path-files.h"
#include "ns3/uwb-table.h"

#include <unistd.h>

#include <cstring>
#include <fstream>

namespace ns3::uwb
{

namespace
{

constexpr const char* EXPORT_HEADER =
    "time_s,from,to,delay_ns,gain_re,gain_im,from_antenna,to_antenna,mean_db,first_path,fading_db,"
    "shadowing_db,wall_delay_ns,range_error";

InputError
RefuseExport(double rows)
{
    return {"export",
            "the file would have some " + FormatSignificant(rows, 2) +
                " rows, and a channel has at most " + std::to_string(MAX_KEPT_RAYS) +
                "; take a longer --step, a shorter duration_s, or one pair with --from and --to"};
}

} // namespace

PathExport::PathExport(const Scenario& scenario, uint32_t seed, NodePairs pairs, double stepS)
    : m_scenario(scenario),
      m_seed(seed),
      m_pairs(std::move(pairs))
{
    const size_t nodes = m_pairs.empty() ? scenario.nodes.size() : 0;
    if (nodes * nodes > MAX_KEPT_RAYS / 10)
    {
        throw RefuseExport(100 * std::pow(nodes, 2));
    }
    for (size_t a = 0; a < nodes; ++a)
    {
        for (size_t b = a + 1; b < nodes; ++b)
        {
            m_pairs.push_back({a, b});
        }
    }
    if (!scenario.network.channel.replay)
    {
        m_source = scenario.network.MakeSource(scenario.walls, MakeChannelSeed(seed, 1));
    }
    const std::vector<Point> positions = FindPositions(scenario, seed, 0);
    const double steps = std::ceil(scenario.durationS / stepS - 1e-9);
    double rows = 0;
    bool changes = false;
    for (auto& pair : m_pairs)
    {
        std::sort(pair.begin(), pair.end());
        for (const size_t node : pair)
        {
            if (scenario.nodes[node].Follows())
            {
                throw InputError("export",
                                 Quote(scenario.nodes[node].config.name) +
                                     " steers itself, so its way is not known before a run");
            }
        }
        changes = changes || Changes(pair);
        rows += static_cast<double>(WritePair(pair, 0, positions, nullptr)) *
                (Changes(pair) ? steps + 1 : 1);
        if (rows > MAX_KEPT_RAYS)
        {
            throw RefuseExport(rows * static_cast<double>(m_pairs.size()) /
                               static_cast<double>(&pair - m_pairs.data() + 1));
        }
    }
    while (changes && static_cast<double>(m_timesS.size()) <= steps)
    {
        m_timesS.push_back(std::round(1e9 * stepS * static_cast<double>(m_timesS.size())) / 1e9);
    }
}

bool
PathExport::Changes(const std::array<size_t, 2>& pair) const
{
    return m_source
               ? m_scenario.nodes[pair[0]].track.size() != 1 ||
                     m_scenario.nodes[pair[1]].track.size() != 1
               : m_scenario.network.channel.replay->Find(pair[0], pair[1]).snapshots.size() > 1;
}

size_t
PathExport::WritePair(const std::array<size_t, 2>& pair,
                      double timeS,
                      const std::vector<Point>& positions,
                      std::ostream* out) const
{
    const auto radio = m_scenario.GetRadio(pair[0]);
    const auto getArray = [&](size_t end) {
        return AntennaArray{positions[pair.at(end)], radio->GetConfig().GetAntennaSpacingM()};
    };
    const ChannelSnapshot* snapshot =
        m_source ? nullptr : &m_scenario.network.channel.replay->Find(pair[0], pair[1], timeS);
    const Link link = m_source ? Link(m_source, getArray(0), getArray(1))
                               : Link(*snapshot, getArray(0), getArray(1), snapshot->rangeError);
    const Path& path = link.GetPath();
    const double gain =
        FromDb(path.shadowingDb - path.obstruction.lossDb -
               (m_source ? m_source->GetDistanceLossDb(path, radio->GetBand()) : 0));
    const double firstNs = path.distanceM / LIGHT_M_PER_NS;
    const std::string start = FormatNumber(timeS) + "," +
                              EscapeCsv(m_scenario.nodes[pair[0]].config.name) + "," +
                              EscapeCsv(m_scenario.nodes[pair[1]].config.name) + ",";
    const std::array antennas{m_scenario.CountAntennas(pair[0]), m_scenario.CountAntennas(pair[1])};
    // Only a receiver that does not learn the gains looks at the mean powers.
    const bool withMeans = !radio->GetScheme(Rate::DATA).facts.needsPilots;
    constexpr double SILENT_GAIN = 1e-29;
    std::string rows;
    size_t count = 1;
    double energy = 0;
    for (int i = 0; i < antennas[0] * antennas[1] && gain > SILENT_GAIN; ++i)
    {
        const auto [a, b] = std::div(i, antennas[1]);
        const Multipath& multipath = *link.GetRays(a, b);
        const std::vector<double> means = multipath.GetMeanPowers();
        count += means.size();
        for (size_t k = 0; k < means.size() && out != nullptr; ++k)
        {
            const Ray& ray = multipath.GetRays()[k];
            energy += i == 0 ? ray.gain * ray.gain : 0;
            rows += start + FormatNumber(firstNs + ray.delayNs) + "," +
                    FormatNumber(std::sqrt(gain) * ray.gain) + ",0," + std::to_string(a) + "," +
                    std::to_string(b) + "," +
                    (withMeans && means[k] > 0 ? FormatNumber(ToDb(gain * means[k])) : "") +
                    ",,,,,\n";
        }
    }
    if (out != nullptr)
    {
        const double rangeError = link.GetRangeError();
        *out << start << FormatNumber(firstNs) << ",0,0,0,0,,1,"
             << (energy > 0 ? FormatNumber(ToDb(energy)) : "") << ","
             << FormatNumber(path.shadowingDb) << "," << FormatNumber(path.wallDelayNs) << ","
             << (std::isnan(rangeError) ? "" : FormatNumber(rangeError)) << "\n"
             << rows;
    }
    return count;
}

void
PathExport::CheckTarget(const std::filesystem::path& path)
{
    std::error_code unknown;
    std::string header(std::strlen(EXPORT_HEADER), ' ');
    if (std::filesystem::is_regular_file(path, unknown))
    {
        std::ifstream(path).read(header.data(), static_cast<std::streamsize>(header.size()));
    }
    if (std::filesystem::exists(path, unknown) && header != EXPORT_HEADER)
    {
        throw InputError("export",
                         path.string() +
                             " is there already, and is not an earlier export; name another file");
    }
}

std::string
PathExport::Write(const std::filesystem::path& path) const
{
    const std::filesystem::path partial = path.string() + ".partial" + std::to_string(getpid());
    std::ofstream out(partial, std::ios::binary);
    out << EXPORT_HEADER << "\n";
    const auto positions = FindPositions(m_scenario, m_seed, 1, m_timesS);
    size_t rows = 0;
    for (size_t step = 0; step < m_timesS.size() && out; ++step)
    {
        for (const auto& pair : m_pairs)
        {
            rows += step == 0 || Changes(pair)
                        ? WritePair(pair, m_timesS[step], positions[step], &out)
                        : 0;
        }
    }
    out.close();
    if (!out || std::rename(partial.c_str(), path.c_str()) != 0)
    {
        const std::string cause = std::strerror(errno);
        std::error_code ignored;
        std::filesystem::remove(partial, ignored);
        throw InputError("export", path.string() + ": cannot write the file: " + cause);
    }
    return path.string() + " has the first run's channel: " + SpellCount(m_pairs.size(), "pair") +
           ", " + SpellSpan(0, m_timesS.back()) + " s, " + SpellCount(rows, "row") +
           "; channel.paths replays it";
}

} // namespace ns3::uwb
