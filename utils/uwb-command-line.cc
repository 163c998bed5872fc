// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-command-line.h"

#include "ns3/uwb-inquiry.h"
#include "ns3/uwb-mask.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/program_options.hpp>
#include <sched.h>

#include <algorithm>
#include <iostream>
#include <sstream>

namespace ns3::uwb
{

namespace
{

namespace po = boost::program_options;

constexpr unsigned HELP_COLUMNS = 100;

po::options_description
Describe(const Arguments::Syntax& syntax)
{
    std::vector<Parameter> parameters = syntax.parameters;
    if (syntax.computes)
    {
        CommonFlags::GetParameters().List(parameters);
    }
    po::options_description options("Flags", HELP_COLUMNS, HELP_COLUMNS * 2 / 3);
    for (const Parameter& parameter : parameters)
    {
        const std::string initial =
            parameter.initial.empty() ? "" : "; default " + parameter.initial;
        options.add_options()(
            parameter.GetFlag().c_str(),
            po::value<std::string>()->value_name("VALUE"),
            (parameter.help + " (" + parameter.DescribeValues() + initial + ")").c_str());
    }
    for (const auto& [name, help] : syntax.switches)
    {
        options.add_options()(name.c_str(), help.c_str());
    }
    for (const auto& [name, help] : syntax.lists)
    {
        options.add_options()(name.c_str(),
                              po::value<std::vector<std::string>>()->value_name("VALUE"),
                              help.c_str());
    }
    if (syntax.computes && syntax.sweeps)
    {
        options.add_options()("set",
                              po::value<std::vector<std::string>>()->value_name("KEY=VALUE"),
                              "Sets a key; may repeat.");
        options.add_options()("sweep",
                              po::value<std::vector<std::string>>()->value_name("KEY=A,B,C"),
                              "Tries each value; several give every combination.");
    }
    if (syntax.computes)
    {
        options.add_options()("csv", "Prints only a header and rows.");
    }
    options.add_options()("pdf", "Draws each plot as PDF too.");
    options.add_options()("help,h", "Prints this.");
    return options;
}

po::variables_map
Parse(const std::vector<std::string>& words,
      const po::options_description& options,
      std::vector<std::string>& operands)
{
    po::variables_map values;
    try
    {
        const auto parsed =
            po::command_line_parser(words)
                .options(options)
                .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
                .run();
        po::store(parsed, values);
        operands = po::collect_unrecognized(parsed.options, po::include_positional);
    }
    catch (const po::unknown_option& error)
    {
        std::vector<std::string> flags;
        for (const auto& option : options.options())
        {
            flags.push_back("--" + option->long_name());
        }
        const std::string typed = error.get_option_name();
        throw InputError(DescribeUnknown("flag", typed.substr(0, typed.find('=')), flags));
    }
    catch (const po::error& error)
    {
        throw InputError(error.what());
    }
    return values;
}

Settings
GetGiven(const po::variables_map& values, const std::vector<Parameter>& parameters)
{
    Settings settings;
    for (const Parameter& parameter : parameters)
    {
        if (values.count(parameter.GetFlag()) > 0)
        {
            settings.push_back({parameter.key,
                                values[parameter.GetFlag()].as<std::string>(),
                                "--" + parameter.GetFlag()});
        }
    }
    return settings;
}

std::string
QuoteForShell(const std::string& word)
{
    const bool plain =
        !word.empty() &&
        word.find_first_not_of(
            "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:") ==
            std::string::npos;
    return plain ? word : "'" + boost::replace_all_copy(word, "'", "'\\''") + "'";
}

} // namespace

const ParameterTable<CommonFlags>&
CommonFlags::GetParameters()
{
    using C = CommonFlags;
    // ns-3's generator takes seeds below its smaller modulus.
    static const auto table =
        ParameterTable<C>()
            .Number("seed", &C::seed, {1, 4294944442}, "The random seed.")
            .Number("jobs",
                    &C::jobs,
                    {1, 1000},
                    "The cores to use; auto is all, or under MPI one for each rank. No result "
                    "depends on it.")
            .Text("out",
                  &C::out,
                  "a folder",
                  "Where the database and the plots go; without it, nothing is written.");
    return table;
}

std::string
FindKey(const Setting& setting, const std::vector<Parameter>& parameters)
{
    for (const Parameter& parameter : parameters)
    {
        if (IsCalled(parameter.key, setting.key))
        {
            return parameter.key;
        }
    }
    throw InputError(setting.origin + ": " +
                     DescribeUnknown("key", setting.key, GetKeys(parameters)));
}

InputError
BlameFlag(const InputError& error, const Settings& settings)
{
    if (error.GetKey().empty())
    {
        return error;
    }
    const Parameter parameter{error.GetKey(), ""};
    const Setting* setting = FindSetting(settings, parameter.key);
    const bool asKey =
        setting != nullptr && (setting->origin == "--set" || setting->origin == "--sweep");
    return InputError(
        (asKey ? setting->origin + " " + parameter.GetName() : "--" + parameter.GetFlag()) + ": " +
        error.GetProblem());
}

Arguments::Arguments(Syntax syntax, const std::vector<std::string>& words, Front& front)
    : m_syntax(std::move(syntax)),
      m_front(front),
      m_typed("coop-uwb " + m_syntax.name)
{
    for (const std::string& word : words)
    {
        m_typed += " " + QuoteForShell(word);
    }
    const po::variables_map values = Parse(words, Describe(m_syntax), m_operands);
    m_help = values.count("help") > 0;
    m_csv = values.count("csv") > 0;
    if (m_help)
    {
        return;
    }
    for (const auto& [name, help] : m_syntax.switches)
    {
        if (values.count(name) > 0)
        {
            m_switches.insert(name);
        }
    }

    if (values.count("pdf") > 0)
    {
        m_switches.insert("pdf");
    }
    const size_t wanted = m_syntax.operand.empty() ? 0 : 1;
    const bool anyNumber = wanted > 0 && m_syntax.operand[0] == '[';
    if (!anyNumber && m_operands.size() < wanted)
    {
        throw InputError(m_syntax.name + " needs a " + m_syntax.operand + "; see 'coop-uwb " +
                         m_syntax.name + " --help'");
    }
    if (!anyNumber && m_operands.size() > wanted)
    {
        throw InputError("unexpected argument " + Quote(m_operands[wanted]));
    }

    std::vector<Parameter> common;
    CommonFlags::GetParameters().List(common);
    m_common = ReadFlags<CommonFlags>(GetGiven(values, common));
    if (values.count("out") > 0 && m_common.out.empty())
    {
        throw InputError("--out needs the name of a folder");
    }
    if (Has("pdf") && m_syntax.computes && !WantsFolder())
    {
        throw InputError("--pdf needs --out, the folder to write to");
    }
    m_flags = GetGiven(values, m_syntax.parameters);
    const auto listOf = [&](const std::string& flag) {
        return values.count(flag) > 0 ? values[flag].as<std::vector<std::string>>()
                                      : std::vector<std::string>();
    };
    for (const auto& [name, help] : m_syntax.lists)
    {
        m_lists[name] = listOf(name);
    }
    m_sweep.emplace(listOf("set"), listOf("sweep"));
}

std::string
Arguments::GetHelp() const
{
    std::ostringstream text;
    text << "Usage: coop-uwb " << m_syntax.name << (m_syntax.operand.empty() ? "" : " ")
         << m_syntax.operand << " [FLAGS]\n\n"
         << m_syntax.summary << "\n\n"
         << Describe(m_syntax);
    return text.str();
}

size_t
Arguments::GetJobs() const
{
    cpu_set_t cores;
    return m_common.jobs.value_or(m_front.cluster == nullptr &&
                                          sched_getaffinity(0, sizeof(cores), &cores) == 0
                                      ? CPU_COUNT(&cores)
                                      : 1);
}

Settings
Arguments::GetSettings(size_t point) const
{
    Settings settings = m_flags;
    for (Setting setting : m_sweep->GetSettings(point))
    {
        setting.key = FindKey(setting, m_syntax.parameters);
        settings.push_back(setting);
    }
    return settings;
}

std::string
Arguments::DescribeFixed() const
{
    std::set<std::string> parts{m_front.policyName};
    Settings settings = m_flags;
    const Settings all = m_sweep->GetSettings(0);
    settings.insert(settings.end(), all.begin(), all.end());
    for (const Setting& setting : settings)
    {
        if (setting.origin != "--sweep" && !setting.origin.empty() &&
            !Inquiry::IsEffort(setting.key) && FindSetting(settings, setting.key) == &setting)
        {
            const auto number = ParseNumber(setting.value);
            parts.insert(setting.key + "=" + (number ? FormatNumber(*number) : setting.value));
        }
    }
    for (const std::string& name : m_switches)
    {
        if (name != "pdf" && name != "confirm" && name != "quick")
        {
            parts.insert(name);
        }
    }
    for (const auto& [name, values] : m_lists)
    {
        parts.insert(name + "=" + Join(values, ";"));
    }
    return Join({parts.begin(), parts.end()}, "\n");
}

std::string
Arguments::Repeat(size_t point, const Settings& bySweep) const
{
    std::vector<std::string> words{"coop-uwb", m_syntax.name};
    words.insert(words.end(), m_operands.begin(), m_operands.end());
    for (const Setting& flag : m_flags)
    {
        if (m_syntax.name != "run")
        {
            words.push_back(flag.origin + "=" + flag.value);
        }
    }
    for (const auto& [name, values] : m_lists)
    {
        for (const std::string& value : values)
        {
            words.insert(words.end(), {"--" + name, value});
        }
    }
    for (const Setting& setting :
         m_syntax.sweeps ? Override(m_sweep->GetSettings(point), bySweep) : Settings())
    {
        words.insert(words.end(), {"--set", setting.key + "=" + setting.value});
    }
    for (const char* name : {"bound", "confirm", "quick"})
    {
        if (Has(name))
        {
            words.push_back(std::string("--") + name);
        }
    }
    words.insert(words.end(), {"--seed", std::to_string(m_common.seed)});
    std::transform(words.begin(), words.end(), words.begin(), QuoteForShell);
    return Join(words, " ");
}

Table
Arguments::WithSweep(const Table& table) const
{
    const std::vector<std::string> keys = m_sweep->GetKeys();
    const auto isNew = [&](size_t key) {
        return std::count(table.columns.begin(), table.columns.end(), keys[key]) == 0;
    };
    Table swept{{}, std::vector<std::vector<Cell>>(table.rows.size())};
    for (size_t key = 0; key < keys.size(); ++key)
    {
        if (!isNew(key))
        {
            continue;
        }
        swept.columns.push_back(keys[key]);
        for (size_t row = 0; row < table.rows.size(); ++row)
        {
            swept.rows[row].emplace_back(
                m_sweep->GetValues(std::get<int64_t>(table.rows[row][0].value))[key]);
        }
    }
    swept.columns.insert(swept.columns.end(), table.columns.begin() + 1, table.columns.end());
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        swept.rows[row].insert(swept.rows[row].end(),
                               table.rows[row].begin() + 1,
                               table.rows[row].end());
    }
    return swept;
}

void
Arguments::Print(const Table& table) const
{
    if (m_csv)
    {
        m_front.PrintCsv(WithSweep(table));
    }
    else
    {
        WithSweep(table).WriteText(std::cout);
    }
}

void
Arguments::PrintNotes(const std::set<std::string>& notes) const
{
    for (const std::string& note : notes)
    {
        if (m_csv)
        {
            m_front.PrintNote(Printable(note));
        }
        else
        {
            std::cout << "Note: " << Printable(note) << ".\n";
        }
    }
}

void
NoteBitRate(const Scenario& scenario, const Scenario& first, std::set<std::string>& notes)
{
    const auto getRateBps = [](const Scenario& of, size_t flow) {
        return (of.flows.empty() ? of.network.GetRadio(of.network.scheme)
                                 : of.GetRadio(of.flows[flow].from))
            ->GetScheme(Rate::DATA)
            .GetBitRateBps();
    };
    for (size_t flow = 0; flow < std::max<size_t>(scenario.flows.size(), 1); ++flow)
    {
        if (std::abs(getRateBps(scenario, flow) / getRateBps(first, flow) - 1) > 1e-6)
        {
            notes.insert(
                "the points differ in bit rate, and a slower link reaches further by itself");
        }
    }
}

void
NoteNetwork(const Scenario& scenario, std::set<std::string>& notes)
{
    const NetworkConfig& network = scenario.network;
    if (network.SelectsByGenie())
    {
        notes.insert(
            "genie selection sees the true channels, so its results are a bound, not a protocol's");
    }
    if (network.AlignsByGenie())
    {
        notes.insert("ideal alignment is a genie that knows the true distances, so its results are "
                     "a bound, not a protocol's");
    }
    if (network.scheme.estimation == Estimation::PERFECT)
    {
        notes.insert("perfect estimation is a genie that tells receivers each frame's start and "
                     "channel, and spends no time on pilots");
    }
    const auto radio = network.GetRadio(network.scheme);
    const Scheme& scheme = radio->GetScheme(Rate::DATA);
    const double excessDb =
        network.linkBudget.GetTxPowerDbm(scheme) - LinkBudget().GetTxPowerDbm(scheme);
    if (excessDb > 0.005)
    {
        notes.insert("the transmit power is " + FormatFixed(excessDb, 1) +
                     " dB above the FCC mask");
    }
    else if (MaskCheck(scheme, network.linkBudget).marginDb < 0)
    {
        notes.insert("the papers' pulse does not fit the FCC mask; see the command mask");
    }
    if (const double overDb = scenario.GetPeakDbm() - PEAK_LIMIT_DBM; overDb > 0)
    {
        notes.insert("the peak power is " + FormatFixed(overDb, 1) +
                     " dB above the FCC's limit of 0 dBm in 50 MHz; see the command mask");
    }
}

} // namespace ns3::uwb
