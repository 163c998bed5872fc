// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-collisions.h"

#include "ns3/uwb-pulse-pattern.h"

namespace ns3::uwb
{

namespace
{

constexpr double OFFSETS_PER_NS = 1e4;    //!< offsets closer than this tells apart are the same
constexpr double STRONGEST_ENERGY = 1e16; //!< of an interferer's codeword, over the noise

/** \param timeNs is not negative */
int64_t
Quantise(double timeNs)
{
    return static_cast<int64_t>(2 * OFFSETS_PER_NS * timeNs + 1) / 2;
}

/** What a listener's correlators read from an interferer's pulses. Frames that lie alike against a
 * pulse share the work. */
class Reader
{
  public:
    Reader(const Interferer& interferer,
           const std::vector<Instant>& window,
           size_t frames,
           const Pulse& pulse)
        : m_interferer(interferer),
          m_window(window),
          m_width(static_cast<Index>(m_window.size() / frames)),
          m_pulse(pulse)
    {
        for (Index i = 0; i < m_width; ++i)
        {
            const double sinceNs = m_window[i].timeNs - m_window[0].timeNs;
            m_soonestNs = std::min(m_soonestNs, -pulse.reachNs - sinceNs);
            m_longestNs = std::max(m_longestNs,
                                   interferer.rays[m_window[i].antenna]->GetSpanNs() +
                                       pulse.reachNs - sinceNs);
        }
    }

    /** \return the earliest and the latest time of a pulse that reaches the window */
    std::pair<double, double> GetReachNs() const
    {
        return {m_window[0].timeNs - m_longestNs,
                m_window[m_window.size() - m_width].timeNs - m_soonestNs};
    }

    /**
     * \param weights as from Correlators::GetWeights()
     * \return a column for each pulse of the codewords from `first` to before `end`, and a row for
     * each of the detector's values
     */
    Matrix Weigh(const Matrix& weights, double offsetNs, int64_t first, int64_t end)
    {
        Matrix values = Matrix::Zero(weights.cols(), (end - first) * CountPulses());
        ForEachPulse(offsetNs, first, end, [&](Index column, double agoNs, Index from, Index to) {
            for (Index row = from; row < to; row += m_width)
            {
                values.col(column).noalias() +=
                    weights.middleRows(row, m_width)
                        .transpose()
                        .lazyProduct(ReadFrame(m_window[row].timeNs + agoNs));
            }
        });
        return values;
    }

    /** \return the same columns, with a row for each correlator */
    StripMatrix Read(double offsetNs, int64_t first, int64_t end)
    {
        StripMatrix readings(static_cast<Index>(m_window.size()));
        ForEachPulse(offsetNs, first, end, [&](Index, double agoNs, Index from, Index to) {
            auto strip = readings.Append(from, to - from);
            for (Index row = from; row < to; row += m_width)
            {
                strip.segment(row - from, m_width) = ReadFrame(m_window[row].timeNs + agoNs);
            }
        });
        return readings;
    }

  private:
    Index CountPulses() const
    {
        return static_cast<Index>(m_interferer.pulses->timesNs.size());
    }

    /** Calls a function with each pulse's column, its time before the window's, and the rows that
     * it reaches. */
    template <class Visit>
    void ForEachPulse(double offsetNs, int64_t first, int64_t end, Visit visit) const
    {
        const PulsePattern& pattern = *m_interferer.pulses;
        const auto rows = static_cast<Index>(m_window.size());
        Index column = 0;
        Index from = 0;
        for (int64_t codeword = first; codeword < end; ++codeword)
        {
            for (const double timeNs : pattern.timesNs)
            {
                const double agoNs =
                    offsetNs - static_cast<double>(codeword) * pattern.periodNs - timeNs;
                // The first frame that a pulse reaches is near the last pulse's.
                while (from > 0 && m_window[from - m_width].timeNs + agoNs > m_soonestNs)
                {
                    from -= m_width;
                }
                while (from < rows && m_window[from].timeNs + agoNs <= m_soonestNs)
                {
                    from += m_width;
                }
                Index to = from;
                while (to < rows && m_window[to].timeNs + agoNs < m_longestNs)
                {
                    to += m_width;
                }
                visit(column++, agoNs, from, to);
            }
        }
    }

    /** \param delayNs from the pulse to the frame's first correlator */
    const Column& ReadFrame(double delayNs)
    {
        Column& frame = m_frames[Quantise(delayNs - m_soonestNs)];
        if (frame.size() == 0)
        {
            frame = Column::NullaryExpr(m_width, [&](Index i) {
                return m_interferer.rays[m_window[i].antenna]->GetResponse(
                    delayNs + m_window[i].timeNs - m_window[0].timeNs,
                    m_pulse);
            });
        }
        return frame;
    }

    const Interferer& m_interferer;
    const std::vector<Instant>& m_window;
    Index m_width; //!< the correlators of a frame
    const Pulse& m_pulse;
    double m_soonestNs = HUGE_VAL; //!< of the delays at which a frame reads anything
    double m_longestNs = -HUGE_VAL;
    std::map<int64_t, Column> m_frames;
};

} // namespace

Collisions::Collisions(const Stretch& stretch, const Correlators& correlators, const Pulse& pulse)
{
    m_sources.reserve(stretch.colliders.size());
    std::map<size_t, std::pair<std::vector<Instant>, Matrix>> listeners; // windows and weights
    for (const Stretch::Collider& collider : stretch.colliders)
    {
        const Interferer& interferer = *collider.interferer;
        const PulsePattern& pattern = *interferer.pulses;
        auto& listener = listeners[collider.listener];
        if (listener.first.empty())
        {
            listener = {correlators.GetWindow(collider.listener),
                        correlators.GetWeights(collider.listener)};
        }
        const Matrix& weights = listener.second;
        Reader reader(interferer, listener.first, correlators.GetFrames(), pulse);
        const auto [earliestNs, latestNs] = reader.GetReachNs();
        const auto codewordAt = [&](double timeNs) {
            return static_cast<int64_t>(std::floor(timeNs / pattern.periodNs));
        };
        const double energy = std::min(2e-9 * interferer.cn0Hz * pattern.periodNs /
                                           stretch.rise.mean[collider.listener],
                                       STRONGEST_ENERGY);
        const Index pulses = pattern.map.rows();

        Source& source = m_sources.emplace_back(Source{&interferer, {}, {}});
        source.codewords.reserve(stretch.codewords);
        auto last = source.hits.end();
        for (size_t i = 0; i < stretch.codewords; ++i)
        {
            const double sinceNs = collider.startNs + static_cast<double>(i) * stretch.codewordNs -
                                   interferer.startNs - interferer.lateNs;
            const int64_t current = codewordAt(sinceNs);
            const double offsetNs = sinceNs - static_cast<double>(current) * pattern.periodNs;
            // At equal rates, every codeword has the last one's offset.
            if (const int64_t offset = Quantise(offsetNs);
                last == source.hits.end() || last->first != offset)
            {
                last = source.hits.try_emplace(offset).first;
            }
            Hit& hit = last->second;
            source.codewords.emplace_back(current, &hit);
            if (hit.count++ > 0)
            {
                continue;
            }
            hit.first = codewordAt(offsetNs + earliestNs);
            const int64_t end = codewordAt(offsetNs + latestNs) + 1;
            const Matrix values =
                weights.size() > 0
                    ? reader.Weigh(weights, offsetNs, hit.first, end)
                    : correlators.Project(collider.listener, reader.Read(offsetNs, hit.first, end));
            const Index coordinates = pattern.map.cols();
            hit.signal.setZero(values.rows(), (end - hit.first) * coordinates);
            for (Index j = 0; j < end - hit.first; ++j)
            {
                AddProduct(hit.signal.middleCols(j * coordinates, coordinates),
                           values.middleCols(j * pulses, pulses),
                           pattern.map);
            }
            hit.signal *= std::sqrt(energy * (1 - interferer.noiseShare));
            hit.noise = std::sqrt(energy * interferer.noiseShare / static_cast<double>(pulses)) *
                        values.leftCols(interferer.noiseShare > 0 ? values.cols() : 0);
        }
    }
}

void
Collisions::Add(size_t codeword, Eigen::Ref<Column> values, Rng& rng) const
{
    for (const Source& source : m_sources)
    {
        const auto& [current, hit] = source.codewords[codeword];
        const PulsePattern& pattern = *source.interferer->pulses;
        const Constellation& constellation = pattern.constellation;
        const Index width = constellation.GetDimension();
        // A symbol goes by its number, so every codeword and listener that meets it meets the same.
        uint64_t number = Scramble(m_seed + source.interferer->data) +
                          (current + hit->first) * (pattern.map.cols() / width);
        for (Index column = 0; column < hit->signal.cols(); column += width)
        {
            const auto symbol = static_cast<int>(Scramble(number++) % constellation.GetSize());
            const Index position = constellation.GetPosition(symbol);
            values +=
                constellation.GetPoints()(position, symbol) * hit->signal.col(column + position);
        }
        for (Index column = 0; column < hit->noise.cols(); ++column)
        {
            values += rng.Normal() * hit->noise.col(column);
        }
    }
}

std::pair<Matrix, double>
Collisions::GetMoment() const
{
    const Index size = m_sources[0].codewords[0].second->signal.rows();
    Matrix mean = Matrix::Zero(size, size);
    double worst = 0;
    for (const Source& source : m_sources)
    {
        const Constellation& constellation = source.interferer->pulses->constellation;
        double maximum = 0;
        for (const auto& [offset, hit] : source.hits)
        {
            const Column bias = constellation.GetMean(hit.signal);
            const Matrix moment = constellation.GetCovariance(hit.signal) +
                                  bias * bias.transpose() + MultiplyByTranspose(hit.noise);
            mean += static_cast<double>(hit.count) / static_cast<double>(source.codewords.size()) *
                    moment;
            maximum = std::max(maximum, moment.trace());
        }
        worst += maximum;
    }
    return {mean, worst > 0 ? worst / mean.trace() : 1};
}

} // namespace ns3::uwb
