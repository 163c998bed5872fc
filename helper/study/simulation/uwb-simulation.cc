// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-simulation.h"

#include "uwb-movement.h"
#include "uwb-streams.h"
#include "uwb-traffic.h"
#include "uwb-warm-up.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-ranging-meter.h"
#include "ns3/uwb-recorder.h"
#include "ns3/uwb-replay-recorder.h"
#include "ns3/uwb-stage.h"

namespace ns3::uwb
{

namespace
{

constexpr double DRAIN_S = 0.5; //!< after the sources stop, for the packets that are on their way
constexpr int STEPS = 240;      //!< at which progress is told

/** \return how often positions are noted in each of those steps, so that paths keep their corners
 */
int
CountSightings(const Scenario& scenario)
{
    constexpr double INTERVAL_S = 0.25;
    constexpr double MAX_POSITIONS = 250000;
    constexpr double MOST = 100;
    return static_cast<int>(
        std::clamp(std::min(std::ceil(scenario.durationS / INTERVAL_S / STEPS),
                            MAX_POSITIONS / STEPS / static_cast<double>(scenario.nodes.size())),
                   1.0,
                   MOST));
}

template <class Entities>
std::vector<int64_t>
GetStreams(Use use, const Entities& entities)
{
    std::vector<int64_t> streams;
    streams.reserve(entities.size());
    for (const auto& entity : entities)
    {
        streams.push_back(GetStream(use, entity.config.name));
    }
    return streams;
}

void
InstallBattery(const Ptr<NetDevice>& device, double joules)
{
    const auto battery =
        CreateObjectWithAttributes<BasicEnergySource>("BasicEnergySourceInitialEnergyJ",
                                                      DoubleValue(joules),
                                                      "BasicEnergyLowBatteryThreshold",
                                                      DoubleValue(0));
    battery->SetNode(device->GetNode());
    device->GetNode()->AggregateObject(battery);
    UwbHelper::GetPhy(device)->GetObject<UwbEnergyModel>()->SetEnergySource(battery);
}

NetDeviceContainer
InstallNodes(const Scenario& scenario,
             UwbHelper& helper,
             const std::function<std::shared_ptr<RelayPolicy>()>& makePolicy)
{
    helper.SetRelayPolicy(makePolicy);
    NetworkConfig network = scenario.network;
    network.tdma.sleep = scenario.HasSleepers();
    helper.GetChannel()->Configure(network.channel, network.slope, scenario.walls);
    NetDeviceContainer devices;
    for (const Scenario::Node& node : scenario.nodes)
    {
        network.scheme = scenario.GetScheme(devices.GetN());
        network.clock.clockPpm =
            node.config.clockPpm ? node.config.clockPpm : scenario.network.clock.clockPpm;
        const Ptr<NetDevice> device =
            helper.InstallConfigured(CreateObject<Node>(), network, node.role);
        devices.Add(device);
        if (node.config.batteryJ)
        {
            UwbHelper::GetPhy(device)->GetObject<UwbEnergyModel>()->ExpectSource();
        }
        UwbHelper::AssignStreams(device, GetStream(Use::DEVICE, node.config.name));
    }
    return devices;
}

/** Gives the nodes what a warm-up must leave untouched: their batteries and their traces. */
void
AddBatteriesAndTraces(const Scenario& scenario,
                      UwbHelper& helper,
                      const NetDeviceContainer& devices,
                      const Tracing& tracing)
{
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        if (const auto& joules = scenario.nodes[node].config.batteryJ)
        {
            InstallBattery(devices.Get(node), *joules);
        }
        const std::string path = tracing.prefix + std::to_string(node + 1);
        if (tracing.pcap)
        {
            helper.EnablePcap(path + ".pcap",
                              devices.Get(node),
                              scenario.network.verdict.promiscuous,
                              true);
        }
        if (tracing.ascii)
        {
            helper.EnableAscii(path + ".tr", devices.Get(node), true);
        }
    }
}

} // namespace

RunResult
Simulate(const Scenario& scenario,
         uint32_t seed,
         uint64_t run,
         const std::function<void(double)>& progress,
         const Tracing& tracing,
         const std::function<std::shared_ptr<RelayPolicy>()>& makePolicy,
         const MotionController::Factory& makeController)
{
    scenario.CheckReplay();
    RngSeedManager::SetSeed(seed);
    RngSeedManager::SetRun(run);
    if (tracing.ascii)
    {
        Packet::EnablePrinting(); // which must come before the first packet
    }
    const std::string size = scenario.DescribeSize();
    const std::string smaller = scenario.AdviseSmaller();
    const Stage settingUp("setting up " + size, smaller);
    UwbHelper helper;
    const NetDeviceContainer devices = InstallNodes(scenario, helper, makePolicy);
    const Time warmUp = FindWarmUp(scenario, devices);
    helper.GetChannel()->SetTimeOrigin(warmUp);
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        InstallMovement(devices.Get(node)->GetNode(), scenario.nodes[node], scenario, warmUp);
    }
    StartFollowers(scenario, devices, warmUp, makeController);
    IpStack stack(scenario, devices, GetStreams(Use::INTERNET, scenario.nodes));
    if (scenario.warmupS != 0.0)
    {
        const Stage warming("warming up " + size, smaller + ", a shorter warmup_s");
        WarmUp(scenario, devices, stack, warmUp);
    }

    // This is the scenario's time 0.
    AddBatteriesAndTraces(scenario, helper, devices, tracing);
    PacketLedger ledger(scenario);
    EventLog log(tracing.log);
    Recorder recorder(scenario, devices, ledger, log, tracing.frames);
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        stack.WatchWay(node, ledger);
    }
    Traffic traffic(scenario, stack, GetStreams(Use::FLOW, scenario.flows), ledger);
    RangingMeter ranging(scenario, devices, log);
    std::optional<ReplayRecorder> replay;
    if (tracing.replay)
    {
        replay.emplace(scenario, devices, ledger, log, *tracing.replay);
    }
    // A position's last bits depend on how often it is asked for, so run 1 asks, log or no log.
    const bool sights = run == 1 || replay;
    const int sightings = sights ? CountSightings(scenario) : 1;
    for (int step = 0; step <= STEPS * sightings; ++step)
    {
        const double share = static_cast<double>(step) / (STEPS * sightings);
        Simulator::Schedule(Seconds(share * scenario.durationS), [&, step, share] {
            if (sights)
            {
                recorder.NotePositions();
            }
            if (step % sightings == 0)
            {
                progress(share);
            }
        });
    }
    Simulator::Schedule(Seconds(scenario.durationS), &Recorder::CloseAccounts, &recorder);
    Simulator::Stop(Seconds(scenario.durationS + DRAIN_S));
    const Stage running("simulating " + size + " for " + FormatNumber(scenario.durationS) + " s",
                        smaller + ", a shorter duration_s");
    Simulator::Run();
    stack.Finish();

    RunResult result;
    result.warmupS = warmUp.GetSeconds();
    traffic.Collect(result);
    ranging.Collect(result);
    recorder.Collect(result);
    ledger.Collect(result);
    if (replay)
    {
        replay->Finish();
    }
    log.Flush();
    Simulator::Destroy();
    return result;
}

} // namespace ns3::uwb
