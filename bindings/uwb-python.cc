// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-commands.h"
#include "ns3/uwb-scenario-loader.h"
#include "ns3/uwb-setting-check.h"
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
AskPython(const std::string& who, Call call)
{
    try
    {
        return call();
    }
    catch (const py::error_already_set& error)
    {
        throw InputError("the " + who + " raised " + error.what());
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
        return AskPython("relay policy", [&] {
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

class PythonController : public MotionController
{
  public:
    explicit PythonController(py::object steer)
        : m_steer(std::move(steer))
    {
    }

    std::optional<Point> Steer(const MotionQuery& query) override
    {
        return AskPython("motion controller", [&] {
            const Mission& mission = query.mission;
            py::list ranges;
            for (const auto& [neighbour, timeS, position, rangeM, cn0Hz] : query.ranges)
            {
                ranges.append(py::make_tuple(neighbour, timeS, position, rangeM, cn0Hz));
            }
            py::list neighbours;
            for (const auto& [address, relay, cn0Hz, ageS, reportsHz] : query.neighbours)
            {
                neighbours.append(py::make_tuple(address, relay, cn0Hz, ageS, reportsHz));
            }
            return m_steer(py::make_tuple(query.self, mission.source, mission.destination),
                           mission.team,
                           query.position,
                           ranges,
                           neighbours,
                           py::arg("time_s") = query.timeS,
                           py::arg("step_s") = query.stepS,
                           py::arg("speed_mps") = mission.speedMps,
                           py::arg("relays_in_row") = mission.relaysInRow,
                           py::arg("ranging_error_m") = query.rangingErrorM,
                           py::arg("needed_cn0_hz") = query.neededCn0Hz,
                           py::arg("floor") = std::const_pointer_cast<FloorRouter>(mission.floor))
                .cast<std::optional<Point>>();
        });
    }

  private:
    py::object m_steer;
};

/** What tells an object of the user's from others, and the function that copies it for a node. */
using Plugin = std::optional<std::pair<std::string, py::object>>;

/** \return the function that makes such a copy, in a run's own process */
template <class Wrapper>
auto
Bind(const std::string& who, const Plugin& plugin)
{
    return [who, &plugin](const Scenario& scenario, uint32_t seed, size_t run) {
        py::list names;
        for (const Scenario::Node& node : scenario.nodes)
        {
            names.append(ToPython(node.config.name));
        }
        return AskPython(who, [&] {
            return std::make_shared<Wrapper>(plugin->second(names, seed, run));
        });
    };
}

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

    void Keep(const std::string& name, const Table& part) override
    {
        // A lack of Python's memory is to get the campaign's message too.
        try
        {
            keep(ToPython(name), ToPython(part));
        }
        catch (const py::error_already_set& error)
        {
            if (!error.matches(PyExc_MemoryError))
            {
                throw;
            }
            throw std::bad_alloc();
        }
        catch (const std::runtime_error&)
        {
            if (PyErr_ExceptionMatches(PyExc_MemoryError) == 0)
            {
                throw;
            }
            PyErr_Clear();
            throw std::bad_alloc();
        }
    }

    Table summary;
    Table totals;
    py::object keep;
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
        const Plugin& policy,
        const Plugin& controller,
        bool progress,
        const py::object& keep)
{
    PythonFront front;
    front.showsProgress = progress;
    front.keepsAll = true;
    front.keep = keep;

    if (policy)
    {
        front.policyName = policy->first;
        front.makePolicy = Bind<PythonPolicy>("relay policy", policy);
    }
    if (controller)
    {
        front.controllerName = controller->first;
        front.makeController = Bind<PythonController>("motion controller", controller);
    }
    if (policy || controller)
    {
        front.split = [] {
            PyOS_BeforeFork();
            const pid_t child = fork();
            const int error = errno;
            child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
            errno = error;
            return child;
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
    return py::make_tuple(ToPython(front.summary), front.notes, ToPython(front.totals));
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
    using Place = std::array<double, 2>;
    const auto lift = [](const Place& place) { return Point{place[0], place[1], 0}; };
    py::class_<FloorRouter, std::shared_ptr<FloorRouter>>(
        module,
        "Floor",
        "Where a relay may drive. Places are (x, y) in metres.")
        .def_property_readonly(
            "area",
            [](const FloorRouter& floor) {
                const Area& area = floor.GetBounds();
                return py::make_tuple(area.minX, area.minY, area.maxX, area.maxY);
            })
        .def("is_free",
             [lift](const FloorRouter& floor, const Place& place) {
                 return floor.IsFree(lift(place));
             })
        .def("is_clear",
             [lift](const FloorRouter& floor, const Place& from, const Place& to) {
                 return floor.IsClear(lift(from), lift(to));
             })
        .def("find_way", [lift](const FloorRouter& floor, const Place& from, const Place& to) {
            py::list places;
            for (const Point& point :
                 floor.FindWay(lift(from), lift(to)).value_or(std::vector<Point>()))
            {
                places.append(py::make_tuple(point[0], point[1]));
            }
            return places;
        });
    module.def("split_list", [](const std::string& text) {
        return Sweep::Parse({}, {"key=" + text}).GetAxes()[0].second;
    });
    module.def("check_setting",
               [](const std::string& key, const std::string& value, const std::string& origin) {
                   CheckSetting({key, value, origin});
               });
    module.def("check_entity", &CheckEntity);
    module.def("read_scenario",
               [](const std::string& path) { return ScenarioLoader(path).GetFiles()[0].text; });
    module.def("make_extensible", [](const std::string& path, const std::string& text) {
        return MakeExtensible({path, text});
    });
    module.def("describe",
               [](const std::string& path, const std::string& text, const KeyValues& values) {
                   return ScenarioLoader(path, text).Load(ToSettings(values)).ListParameters();
               });
    module.def("write_scenario",
               [](const std::string& path, const std::string& text, const KeyValues& values) {
                   ScenarioLoader loader(path, text);
                   loader.Load(ToSettings(values));
                   return loader.Resolve(ToSettings(values)).Write();
               });
}
