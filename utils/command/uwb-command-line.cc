// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-command-line.h"

#include "ns3/uwb-call.h"
#include "ns3/uwb-version.h"

#include <boost/program_options.hpp>

#include <iomanip>
#include <iostream>

namespace ns3::uwb
{

namespace
{

namespace po = boost::program_options;

constexpr unsigned HELP_COLUMNS = 100;

/** Prints for a reader, or with --csv only a table. */
class Shell : public Front
{
  public:
    void Show(const Answer& answer) override
    {
        m_folded = !answer.foldedNotes.empty();
        if (csv || answer.lead.empty())
        {
            csv ? answer.table.WriteCsv(std::cout) : answer.table.WriteText(std::cout);
        }
        else
        {
            Print(answer);
        }
        for (const std::string& line : answer.foldedNotes)
        {
            (csv ? std::cerr : std::cout) << line << '\n';
        }
    }

    void Note(const std::string& note, bool onFiles) override
    {
        if (onFiles || !m_folded)
        {
            (csv || onFiles ? std::cerr : std::cout) << "Note: " << note << ".\n";
        }
    }

    void ShowPath(const std::filesystem::path& path) override
    {
        std::cout << path.string() << '\n';
    }

    bool csv = false;

  private:
    static void Print(const Answer& answer)
    {
        std::cout << Printable(answer.lead) << '\n';
        for (const auto& [heading, table] : answer.sections)
        {
            std::cout << '\n' << (heading.empty() ? "" : Printable(heading) + ":\n\n");
            table.WriteText(std::cout);
        }
        std::cout << answer.closing << (answer.closing.empty() ? "" : "\n");
    }

    bool m_folded = false; //!< whether the answer has brought its notes along
};

po::options_description
DescribeFlags(const Command& command)
{
    po::options_description options("Flags", HELP_COLUMNS, HELP_COLUMNS * 2 / 3);
    const auto addList = [&](const char* name, const char* form, const char* help) {
        options.add_options()(name, po::value<std::vector<std::string>>()->value_name(form), help);
    };
    for (const Parameter& flag : command.ListFlags())
    {
        if (flag.kind == Parameter::Kind::BOOLEAN)
        {
            options.add_options()(flag.GetFlag().c_str(), flag.help.c_str());
            continue;
        }
        const std::string initial = flag.initial.empty() ? "" : "; default " + flag.initial;
        options.add_options()(flag.GetFlag().c_str(),
                              po::value<std::string>()->value_name("VALUE"),
                              (flag.help + " (" + flag.DescribeValues() + initial + ")").c_str());
    }
    if (command.name == "place")
    {
        addList("candidate", "VALUE", CANDIDATE_HELP);
    }
    if (command.sweeps)
    {
        addList("set", "KEY=VALUE", "Sets a key; may repeat.");
        addList("sweep", "KEY=A,B,C", "Tries each value; several give every combination.");
    }
    if (command.computes)
    {
        options.add_options()("csv", "Prints only a header and rows.");
    }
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

void
PrintUsage()
{
    std::cout << "Usage: coop-uwb COMMAND [FLAGS]\n\n" << std::left;
    for (const Command& command : Command::GetAll())
    {
        std::cout << "  " << std::setw(12) << command.name << command.summary << '\n';
    }
    std::cout
        << "  parameters  Prints every key and flag.\n"
        << "  example     Builds and runs a script in examples/ (the launcher only).\n"
        << "  python      Starts Python with the module coop_uwb (the launcher only).\n"
        << "  package     Builds a Debian package (the launcher only).\n"
        << "  bench       Times the program beside its peers (the launcher only).\n"
        << "  test        Builds and runs the tests (the launcher only).\n\n"
        << "'coop-uwb COMMAND --help' lists a command's flags; --version prints the release.\n";
}

/** \param words the whole command line */
void
Execute(const Command& command, const std::vector<std::string>& words, Shell& shell)
{
    std::vector<std::string> operands;
    const po::variables_map values =
        Parse({words.begin() + 1, words.end()}, DescribeFlags(command), operands);
    if (values.count("help") > 0)
    {
        std::cout << "Usage: coop-uwb " << command.name << (command.operand.empty() ? "" : " ")
                  << command.operand << " [FLAGS]\n\n"
                  << command.summary << "\n\n"
                  << DescribeFlags(command);
        return;
    }
    const size_t wanted = command.operand.empty() ? 0 : 1;
    if (operands.size() != wanted && command.operand[0] != '[')
    {
        throw InputError(operands.size() < wanted
                             ? command.name + " needs a " + command.operand + "; see 'coop-uwb " +
                                   command.name + " --help'"
                             : "unexpected argument " + Quote(operands[wanted]));
    }
    const auto getList = [&](const std::string& flag) {
        return values.count(flag) > 0 ? values[flag].as<std::vector<std::string>>()
                                      : std::vector<std::string>();
    };
    shell.csv = values.count("csv") > 0;
    command.execute(command, shell, [&](Command::Form& form) {
        for (const Parameter& flag : command.ListFlags())
        {
            if (const std::string name = flag.GetFlag(); values.count(name) > 0)
            {
                form.Set("--" + name,
                         flag.kind == Parameter::Kind::BOOLEAN ? "true"
                                                               : values[name].as<std::string>());
            }
        }
        for (const std::string& text : getList("candidate"))
        {
            form.candidates->push_back(ReadCandidate(text));
        }
        form.options.inputs = operands;
        form.options.sweep = Sweep::Parse(getList("set"), getList("sweep"));
        form.options.command = "coop-uwb " + QuoteForShell(words);
    });
}

} // namespace

void
RunCommandLine(const std::string& program, const std::vector<std::string>& words, Cluster* cluster)
{
    if (words.empty())
    {
        throw InputError("name a command; 'coop-uwb --help' lists them");
    }
    const std::string& name = words[0];
    if (const Command* command = Command::Find(name))
    {
        Shell shell;
        shell.program = program;
        shell.cluster = cluster;
        shell.showsProgress = true;
        Execute(*command, words, shell);
    }
    else if (name == "--help" || name == "-h" || name == "help")
    {
        PrintUsage();
    }
    else if (name == "--version")
    {
        std::cout << "coop-uwb " << GetVersion() << " on ns-" << GetNs3Version() << '\n';
    }
    else if (name == "parameters")
    {
        std::cout << DescribeParameters();
    }
    else
    {
        std::vector<std::string> names{"parameters"};
        for (const Command& known : Command::GetAll())
        {
            names.push_back(known.name);
        }
        throw InputError(DescribeUnknown("command", name, names));
    }
}

} // namespace ns3::uwb
