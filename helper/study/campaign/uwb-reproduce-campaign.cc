// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-campaigns.h"
#include "uwb-link-tasks.h"

#include "ns3/uwb-figure-reading.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_FIGURE_MB = 1;
constexpr double USUAL_PRECISION = ReproduceCampaign::USUAL_PRECISION;
constexpr double QUICK_SHARE = 0.05; //!< of the files' draws

/** \param names of papers, figures or files; none for all */
std::vector<InputFile>
FindFiles(const std::vector<std::string>& names)
{
    const std::vector<InputFile> builtIn = GetPaperFiles();
    std::map<std::string, InputFile> chosen;
    for (const std::string& name : names.empty() ? std::vector<std::string>{""} : names)
    {
        std::vector<InputFile> found;
        std::vector<std::string> known;
        for (const InputFile& file : builtIn)
        {
            const std::string& figure = known.emplace_back(file.path.stem());
            if (names.empty() || figure == name || figure.substr(0, figure.find('-')) == name)
            {
                found.push_back(file);
            }
        }
        if (found.empty() && std::filesystem::path(name).extension() != ".toml")
        {
            throw InputError(DescribeUnknown("paper or figure", name, known));
        }
        for (const InputFile& file :
             found.empty() ? std::vector{InputFile(name, MAX_FIGURE_MB)} : found)
        {
            if (chosen.emplace(file.path.stem(), file).first->second.text != file.text)
            {
                throw InputError("there are two figures called " + Quote(file.path.stem()));
            }
        }
    }
    std::vector<InputFile> files;
    files.reserve(chosen.size());
    for (const auto& [figure, file] : chosen)
    {
        files.push_back(file);
    }
    return files;
}

LinkPoint
ReadLink(Settings settings, const std::string& label, double precision, double share)
{

    RadioConfig scheme = RadioConfig::AsInThePapers();
    scheme.relays = 0;
    LinkConfig link;
    settings = FindKeys(settings, LinkCampaign::GetParameters());
    try
    {
        for (const Setting& setting : settings)
        {
            RadioConfig::GetParameters().Set(scheme, setting.key, setting.value);
            LinkConfig::GetParameters().Set(link, setting.key, setting.value);
        }
        link.precision =
            (FindSetting(settings, "link.precision") != nullptr ? link.precision / USUAL_PRECISION
                                                                : 1) *
            precision;
        link.maxDraws = static_cast<int>(
            std::clamp(link.maxDraws * share * std::pow(USUAL_PRECISION / precision, 2),
                       20.0,
                       2e9));
        LinkPoint point(scheme, link, false, label);
        point.parameters.emplace_back("curve", label);
        return point;
    }
    catch (const InputError& error)
    {
        throw Locate(error, settings, label);
    }
}

std::vector<LinkPoint>
ReadLinks(const ReproduceCampaign& options, const std::vector<Figure>& figures)
{

    std::vector<LinkPoint> links;
    for (const Figure& figure : figures)
    {
        for (const Figure::Curve& curve : figure.curves)
        {
            for (const Settings& settings : curve.links)
            {
                const std::string varied = curve.values.empty() ? ""
                                                                : ", " + settings.back().key +
                                                                      " = " + settings.back().value;
                links.push_back(ReadLink(settings,
                                         figure.name + ": " + curve.label + varied,
                                         options.precision,
                                         options.quick ? QUICK_SHARE : 1));
            }
        }
    }
    return links;
}

} // namespace

void
Run(const ReproduceCampaign& options, Front& front)
{
    Call call("reproduce", options, front);
    const std::vector<InputFile> files = FindFiles(options.inputs);
    const std::vector<Figure> figures(files.begin(), files.end());
    const std::vector<LinkPoint> links = ReadLinks(options, figures);
    Settings cases;
    for (const LinkPoint& link : links)
    {
        cases.push_back({"curve", link.label, ""});
    }
    call.sweep = Sweep::OfCases(cases);
    Session session(call, "Do the papers' figures come out again?", ListPoints(links), files);
    if (!MeasureLinks(call, links, session))
    {
        return;
    }

    Table claims{
        {"figure", "claim", "paper", "measured", "measured_low", "measured_high", "verdict"}};
    size_t point = 0;
    for (const Figure& figure : figures)
    {
        const size_t first = point;
        std::vector<MeasuredLink> measured;
        for (const Figure::Curve& curve : figure.curves)
        {
            for (const size_t end = point + curve.links.size(); point < end; ++point)
            {
                measured.push_back({&links[point].study.GetScheme(),
                                    links[point].Recall(session.GetStore(), point)});
            }
        }
        Tables tables = ReadFigure(figure, measured);
        claims.rows.insert(claims.rows.end(),
                           tables["claims"].rows.begin(),
                           tables["claims"].rows.end());
        session.GetStore().Replace(first, tables);
    }
    std::set<std::string> notes = NoteUnused(session, links);
    if (options.quick)
    {
        notes.insert("--quick takes few draws, so rare errors are missing or rough");
    }
    session.Finish({claims,
                    "The papers' claims. Brackets hold 95% intervals.",
                    {{"", claims.WithIntervals()}}},
                   notes);
}

} // namespace ns3::uwb
