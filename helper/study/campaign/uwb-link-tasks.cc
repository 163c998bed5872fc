// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-link-tasks.h"

#include "ns3/uwb-tree-search.h"

#include <chrono>

namespace ns3::uwb
{

namespace
{

constexpr std::chrono::seconds SAVE_PERIOD(2);

std::string
DescribeWork(size_t draws)
{
    const uint64_t millions = TreeSearch::CountLongSteps() / 1000000;
    return std::to_string(draws) + " draws" +
           (millions > 0 ? ", " + std::to_string(millions) + " million steps in long searches"
                         : "");
}

/** \return the rates in one of those rows */
ErrorRates
ReadRates(const Table& table, size_t row)
{
    const auto get = [&](const std::string& column) { return table.At(row, column).GetNumber(); };
    const bool weighted = get("weighted") > 0;
    const size_t count =
        static_cast<size_t>(get("draws")) / (weighted ? ErrorRates::WEIGHTED_DRAWS : 1);
    ErrorRates rates{get("ebn0_db"),
                     weighted,
                     {count, get("ber"), get("ber_stderr")},
                     {count, get("ser"), get("ser_stderr")},
                     get("bits"),
                     static_cast<size_t>(get("draws_with_errors"))};
    for (size_t column =
             std::find(table.columns.begin(), table.columns.end(), "draws_with_errors") -
             table.columns.begin() + 1;
         column < table.columns.size();
         ++column)
    {
        if (!std::isnan(get(table.columns[column])))
        {
            rates.bounds[table.columns[column]] = get(table.columns[column]);
        }
    }
    return rates;
}

void
Measure(const Call& call, const LinkPoint& point, const Table& request, const TaskOutput& output)
{
    std::vector<ErrorRates> start;
    for (size_t row = 0; row < request.rows.size(); ++row)
    {
        start.push_back(ReadRates(request, row));
    }
    const auto store = [&](const std::vector<ErrorRates>& rates) {
        output.store({{"error_rates", point.Tabulate(rates)}});
    };
    auto saved = std::chrono::steady_clock::now();
    store(point.study.Run(
        start,
        call.options.seed,
        call.GetJobs(),
        [&](double share, size_t draws) {
            output.tell(share, point.label + ", " + DescribeWork(draws));
        },
        [&](const std::vector<ErrorRates>& rates) {
            if (std::chrono::steady_clock::now() - saved > SAVE_PERIOD)
            {
                saved = std::chrono::steady_clock::now();
                store(rates);
            }
        }));
}

/** \return a task for each point's unfinished values, which share their draws; or with ranks to
 * keep busy, for each value */
std::vector<Session::Task>
ListTasks(const ResultStore& store, const std::vector<LinkPoint>& points, bool apart)
{
    std::vector<Session::Task> tasks;
    for (size_t point = 0; point < points.size(); ++point)
    {
        const LinkStudy& study = points[point].study;
        std::vector<std::vector<ErrorRates>> groups;
        for (ErrorRates& rates : points[point].Recall(store, point))
        {
            if (study.Review(rates))
            {
                (apart || groups.empty() ? groups.emplace_back() : groups[0]).push_back(rates);
            }
        }
        for (const auto& group : groups)
        {
            tasks.push_back({point, NAN, points[point].Tabulate(group)});
        }
    }
    return tasks;
}

} // namespace

LinkPoint::LinkPoint(const RadioConfig& scheme,
                     const LinkConfig& setting,
                     bool bounds,
                     std::string name)
    : study(scheme, setting, bounds),
      config(scheme),
      link(setting),
      label(std::move(name))
{
    RadioConfig::GetParameters().Describe(scheme, parameters);
    LinkConfig::GetParameters().Describe(link, parameters);
    parameters.emplace_back("bound", bounds ? "true" : "false");
}

Table
LinkPoint::Tabulate(const std::vector<ErrorRates>& rates) const
{
    Table table;
    std::vector<std::map<std::string, double>> bounds;
    for (const ErrorRates& r : rates)
    {
        table.Add({{"ebn0_db", r.ebn0Db},
                   {"ber", r.ber.GetMean()},
                   {"ber_stderr", r.ber.GetStandardError()},
                   {"ser", r.ser.GetMean()},
                   {"ser_stderr", r.ser.GetStandardError()},
                   {"draws", r.GetDraws()},
                   {"bits", std::llround(r.bits)},
                   {"converged", r.converged},
                   {"bit_rate_mbps", study.GetScheme().facts.bitRateBps / 1e6},
                   {"weighted", r.weighted},
                   {"draws_with_errors", r.drawsWithErrors}});
        bounds.push_back(r.bounds);
    }
    table.AddColumns(bounds);
    return table;
}

std::vector<ErrorRates>
LinkPoint::Recall(const ResultStore& store, size_t point) const
{
    std::vector<ErrorRates> all = study.Start();
    for (ErrorRates& rates : all)
    {
        const Table stored =
            store.GetDatabase().Query("SELECT * FROM error_rates WHERE point = ? AND ebn0_db = ?",
                                      {store.GetNumber(point), rates.ebn0Db});
        rates = stored.rows.empty() ? rates : ReadRates(stored, 0);
        study.Review(rates);
    }
    return all;
}

std::vector<Inquiry::Point>
ListPoints(const std::vector<LinkPoint>& links)
{
    std::vector<Inquiry::Point> points;
    points.reserve(links.size());
    for (const LinkPoint& link : links)
    {
        points.push_back({link.parameters});
    }
    return points;
}

bool
MeasureLinks(const Call& call, const std::vector<LinkPoint>& links, Session& session)
{
    if (!session.Open([&](const Session::Task& task, const TaskOutput& output) {
            Measure(call, links[task.point], task.more, output);
        }))
    {
        return false;
    }
    ResultStore& store = session.GetStore();
    session.Run(ListTasks(store, links, call.front.cluster != nullptr), true, false);
    for (size_t point = 0; point < links.size(); ++point)
    {
        // Again, with converged as this precision has it.
        store.Add(point,
                  {{"error_rates", links[point].Tabulate(links[point].Recall(store, point))}});
    }
    return true;
}

std::set<std::string>
NoteUnused(const Session& session, const std::vector<LinkPoint>& links)
{
    std::vector<Parameter> defaults{{"cooperation.relays", ""}};
    defaults[0].initial = "0"; // as it is without a cooperative scheme
    LinkCampaign::GetParameters().List(defaults);
    return session.NoteUnused(defaults, [&](size_t point) {
        const RadioConfig& config = links[point].config;
        const LinkConfig& link = links[point].link;
        Usage usage;
        usage.network = false;
        config.Describe(usage);
        usage.exponential = link.IsExponential();
        usage.decays = usage.exponential && link.pathPowersDb.empty();
        usage.correlated = link.correlation != 0;
        usage.drawsPaths = usage.exponential || config.fading != FadingLaw::AUTO;
        Reasons unused;
        RadioConfig::GetParameters().FindUnused(config.Settle(), usage, unused);
        LinkConfig::GetParameters().FindUnused(link, usage, unused);
        return unused;
    });
}

} // namespace ns3::uwb
