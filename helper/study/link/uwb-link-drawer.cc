// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link-drawer.h"

#include "ns3/uwb-units.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr double LINK_M = 10; //!< from the source to the destination, as in the papers

/** \return a relay's distances from the source and from the destination */
std::pair<double, double>
PlaceRelay(const LinkConfig& link, Rng& rng)
{
    if (link.geometry == Geometry::EQUAL)
    {
        return {LINK_M, LINK_M};
    }
    if (link.geometry == Geometry::LINE)
    {
        return {link.relayAt * LINK_M, (1 - link.relayAt) * LINK_M};
    }
    while (true)
    {
        const double x = rng.Uniform();
        const double y = rng.Uniform();
        if (std::hypot(std::max(x, 1 - x), y) <= 1)
        {
            return {LINK_M * std::hypot(x, y), LINK_M * std::hypot(1 - x, y)};
        }
    }
}

} // namespace

TapChannel
MakeTapChannel(const RadioConfig& config, const LinkConfig& link, const Scheme& scheme)
{
    TapChannel taps{scheme.facts.taps.spacingNs,
                    {},
                    config.GetFading(),
                    config.rx,
                    link.correlation};
    const int antennas = std::max(config.rx, scheme.facts.antennas);
    if (link.correlation * (antennas - 1) < -1)
    {
        throw InputError("link.correlation",
                         std::to_string(antennas) +
                             " antennas cannot all be correlated by less than " +
                             FormatSignificant(-1.0 / (antennas - 1), 3));
    }
    if (config.antennaSpacingM && config.fading != FadingLaw::AUTO)
    {
        throw InputError("radio.antenna_spacing_m",
                         "it needs the rays of a multipath model with their own fading, and so no "
                         "correlation and no bound");
    }
    if (!link.IsExponential())
    {
        if (!link.pathPowersDb.empty())
        {
            throw InputError("link.path_powers_db", "it needs channel = exponential");
        }
        taps.rayRatePerNs = GetMultipathModel(link.channel).GetRayRatePerNs();
        return taps;
    }
    if (link.pathPowersDb.empty())
    {
        for (int path = 0; path < config.paths; ++path)
        {
            taps.powers.push_back(std::exp(-link.pathDecay * path));
        }
    }
    else
    {
        const Parameter item{"link.path_powers_db", "", Parameter::Kind::NUMBER, {-200, 200, "dB"}};
        for (const std::string& text : SplitList(link.pathPowersDb))
        {
            taps.powers.push_back(FromDb(item.ReadNumber(text)));
        }
    }
    const double sum = std::accumulate(taps.powers.begin(), taps.powers.end(), 0.0);
    for (double& power : taps.powers)
    {
        power /= sum;
    }
    return taps;
}

LinkDrawer::LinkDrawer(const RadioConfig& config,
                       const LinkConfig& link,
                       const Scheme& scheme,
                       TapChannel taps,
                       uint64_t seed)
    : m_config(config),
      m_link(link),
      m_scheme(scheme),
      m_taps(std::move(taps)),
      m_hopping(seed)
{
    if (config.antennaSpacingM)
    {
        m_field = GetMultipathModel(link.channel).MakeField(m_hopping.Bits());
    }
    for (int node = 0; node <= scheme.facts.relays; ++node)
    {
        m_generators.emplace_back(MakeSeed({seed, static_cast<uint64_t>(node)}));
    }
}

LinkRays
LinkDrawer::DrawHop(int txAntennas, Rng& rng)
{
    const double shadowingDb = m_link.GetShadowingDb();
    const auto drawShadowing = [&] { return FromDb(shadowingDb * rng.Normal()); };
    const int bands = m_scheme.facts.taps.bands;
    if (m_link.IsExponential())
    {
        return m_taps.Draw(txAntennas, bands, 1, rng);
    }
    const MultipathModel& model = GetMultipathModel(m_link.channel);
    if (m_config.fading != FadingLaw::AUTO)
    {
        m_taps.SetPowers(model.Draw(rng));
        return m_taps.Draw(txAntennas, bands, drawShadowing(), rng);
    }
    LinkRays rays;
    if (!m_field)
    {
        for (int pair = 0; pair < txAntennas * m_config.rx; ++pair)
        {
            Multipath drawn = model.Draw(rng);
            rays.push_back(std::make_shared<Multipath>(
                shadowingDb > 0 ? drawn.Scaled(drawShadowing()) : std::move(drawn)));
        }
        return rays;
    }
    rays = m_field->Draw({*m_config.antennaSpacingM, txAntennas, m_config.rx}, rng);
    const double shadowing = drawShadowing();
    for (auto& pair : rays)
    {
        pair = std::make_shared<Multipath>(pair->Scaled(shadowing));
    }
    return rays;
}

LinkDrawer::Site
LinkDrawer::DrawSite(Rng& rng) const
{
    const auto [toRelayM, fromRelayM] = PlaceRelay(m_link, rng);
    // Each of the three ranges has an error of its own.
    const double errorM = m_config.alignment == Alignment::MEASURED
                              ? std::sqrt(3) * m_config.rangingErrorM * rng.Normal()
                              : 0;
    return {std::pow(LINK_M / toRelayM, 2),
            std::pow(LINK_M / fromRelayM, 2),
            m_config.GetRelayOffsetNs(LINK_M,
                                      toRelayM,
                                      fromRelayM,
                                      toRelayM + fromRelayM - LINK_M + errorM)};
}

std::pair<Realisation, Budget>
LinkDrawer::Draw()
{
    Realisation realisation{DrawHop(m_scheme.facts.antennas, m_generators[0]),
                            {},
                            m_hopping.Bits()};
    Budget budget{1};
    for (size_t k = 1; k < m_generators.size(); ++k)
    {
        Rng& rng = m_generators[k];
        const Site site = DrawSite(rng);
        realisation.relays.push_back({DrawHop(1, rng), DrawHop(1, rng), site.offsetNs});
        budget.toRelayHz.push_back(site.toRelay);
        budget.fromRelayHz.push_back(site.fromRelay);
    }
    return {realisation, budget};
}

} // namespace ns3::uwb
