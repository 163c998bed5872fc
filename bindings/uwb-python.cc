// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-commands.h"
#include "ns3/uwb-scenario-loader.h"
#include "ns3/uwb-version.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace
{

using namespace ns3::uwb;
namespace py = pybind11;

/** \return text for Python; a file name that is no UTF-8 comes through too */
py::str
ToPython(const std::string& text)
{
    return py::reinterpret_steal<py::str>(
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

py::tuple
ToPython(const Table& table)
{
    py::list rows;
    for (const auto& cells : table.rows)
    {
        py::list row;
        for (const Cell& cell : cells)
        {
            const auto* text = std::get_if<std::string>(&cell.value);
            row.append(text != nullptr ? py::object(ToPython(*text)) : py::cast(cell.value));
        }
        rows.append(row);
    }
    return py::make_tuple(table.columns, rows);
}

/** Calls Python, in a run's own process. \throw InputError with the traceback if that raises */
template <class Call>
auto
AskPolicy(Call call)
{
    try
    {
        return call();
    }
    catch (const py::error_already_set& error)
    {
        throw InputError(std::string("the relay policy raised ") + error.what());
    }
}

class PythonPolicy : public RelayPolicy
{
  public:
    explicit PythonPolicy(py::object select)
        : m_select(std::move(select))
    {
    }

    Relays Select(const RelayQuery& query) override
    {
        return AskPolicy([&] {
            py::list candidates;
            for (const Candidate& candidate : query.candidates)
            {
                candidates.append(
                    py::make_tuple(candidate.relay, candidate.toRelayHz, candidate.fromRelayHz));
            }
            return m_select(query.time.GetSeconds(),
                            query.source,
                            query.destination,
                            query.bytes,
                            query.directHz,
                            candidates,
                            query.counts,
                            query.current)
                .cast<Relays>();
        });
    }

  private:
    py::object m_select;
};

/** Collects what a command would print. Every simulation is in a child, so none can end the
 * interpreter. */
class PythonFront : public Front
{
  public:
    void Show(const Answer& answer) override
    {
        summary = answer.table;
        totals = answer.totals;
    }

    void Note(const std::string& note, bool /* onFiles */) override
    {
        notes.append(ToPython(note));
    }

    void Wait(const std::function<void()>& wait) override
    {
        {
            const py::gil_scoped_release others;
            wait();
        }
        if (PyErr_CheckSignals() != 0)
        {
            throw py::error_already_set();
        }
    }

    void Keep(const std::string& name, const Table& table) override
    {
        tables[ToPython(name)] = ToPython(table);
    }

    Table summary;
    Table totals;
    py::dict tables;
    py::list notes;
};

/** The options of a campaign, as Python's functions take them. */
struct Request
{
    std::vector<std::string> inputs;
    std::optional<std::string> text;
    std::map<std::string, std::variant<double, std::string>> flags;
    KeyValues settings;
    Sweep::Axes axes;
    std::vector<std::string> candidates;
};

py::tuple
Execute(const std::string& name,
        const Request& request,
        const std::optional<std::pair<std::string, py::object>>& policy,
        bool progress)
{
    PythonFront front;
    front.showsProgress = progress;
    front.keepsAll = true;

    if (policy)
    {
        front.policyName = policy->first;
        front.split = [] {
            PyOS_BeforeFork();
            const pid_t child = fork();
            const int error = errno;
            child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
            errno = error;
            return child;
        };
        front.makePolicy = [&policy](const Scenario& scenario, uint32_t seed, size_t run) {
            py::list names;
            for (const Scenario::Node& node : scenario.nodes)
            {
                names.append(ToPython(node.config.name));
            }
            return AskPolicy(
                [&] { return std::make_shared<PythonPolicy>(policy->second(names, seed, run)); });
        };
    }
    const Command& command = *Command::Find(name);
    command.execute(command, front, [&](Command::Form& form) {
        for (const auto& [flag, value] : request.flags)
        {
            form.Set(flag, value);
        }
        for (const std::string& candidate : request.candidates)
        {
            form.candidates->push_back(ReadCandidate(candidate));
        }
        form.options.inputs = request.inputs;
        form.options.scenarioText = request.text;
        form.options.sweep = Sweep(request.settings, request.axes);
        if (!command.sweeps && !form.options.sweep.Spell().empty())
        {
            throw InputError(name + " takes neither set nor sweep");
        }
    });
    return py::make_tuple(ToPython(front.summary),
                          front.tables,
                          front.notes,
                          ToPython(front.totals));
}

} // namespace

PYBIND11_MODULE(_core, module)
{
    module.doc() = "The library under coop_uwb.";
    module.attr("Table") = py::handle(reinterpret_cast<PyObject*>(&PyTuple_Type));
    py::register_exception<InputError>(module, "InputError", PyExc_ValueError).doc() =
        "A mistake in a scenario, a file or an argument.";
    module.def("version", &GetVersion);
    py::class_<Request>(module, "Request")
        .def(py::init<decltype(Request::inputs),
                      decltype(Request::text),
                      decltype(Request::flags),
                      KeyValues,
                      Sweep::Axes,
                      decltype(Request::candidates)>());
    module.def("execute", &Execute);
    module.def("split_list", [](const std::string& text) {
        return Sweep::Parse({}, {"key=" + text}).GetAxes()[0].second;
    });
    module.def("read_scenario",
               [](const std::string& path) { return ScenarioLoader(path).GetFiles()[0].text; });
    module.def("make_extensible", [](const std::string& path, const std::string& text) {
        return MakeExtensible({path, text});
    });
    module.def("describe",
               [](const std::string& path, const std::string& text, const KeyValues& values) {
                   return ScenarioLoader(path, text).Load(ToSettings(values)).parameters;
               });
    module.def("write_scenario",
               [](const std::string& path, const std::string& text, const KeyValues& values) {
                   ScenarioLoader loader(path, text);
                   loader.Load(ToSettings(values));
                   return loader.Resolve(ToSettings(values)).Write();
               });
}
