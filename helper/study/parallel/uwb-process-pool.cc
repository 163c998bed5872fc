// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-process-pool.h"

#include "uwb-worker.h"

#include "ns3/uwb-input-error.h"

#include <memory>

namespace ns3::uwb
{

namespace
{

constexpr int WAIT_MS = 100;

/** One pass through some tasks. Its seats are the other ranks in order, and then the local
 * processes. */
class Dispatch
{
  public:
    Dispatch(const Tasks& tasks, size_t jobs, Cluster* cluster)
        : m_tasks(tasks),
          m_cluster(cluster),
          m_remote(cluster != nullptr ? cluster->GetSize() - 1 : 0),
          m_seats(m_remote + jobs)
    {
    }

    void Run()
    {
        for (Seat& seat : m_seats)
        {
            Fill(seat);
        }
        while (m_done < m_tasks.count)
        {
            std::vector<const Worker*> workers;
            for (const Seat& seat : m_seats)
            {
                if (seat.worker)
                {
                    workers.push_back(seat.worker.get());
                }
            }
            const auto wait = [&] {
                Worker::Wait(workers, m_remote > 0 ? Cluster::POLL_MS : WAIT_MS);
            };
            m_tasks.idle ? m_tasks.idle(wait) : wait();
            while (const auto mail = m_remote > 0 ? m_cluster->Receive() : std::nullopt)
            {
                Handle(m_seats.at(mail->first - 1), Message::Unpack(mail->second));
            }
            double work = 0;
            for (Seat& seat : m_seats)
            {
                for (const Message& message :
                     seat.worker ? seat.worker->Read() : std::vector<Message>())
                {
                    Handle(seat, message);
                }
                work += seat.share;
            }
            m_tasks.progress((static_cast<double>(m_done) + work) /
                                 static_cast<double>(m_tasks.count),
                             m_done,
                             m_step);
        }
    }

  private:
    struct Seat
    {
        size_t task = 0;
        double share = 0;
        std::unique_ptr<Worker> worker;
    };

    void Fill(Seat& seat)
    {
        seat = {m_started, 0, nullptr};
        if (m_started == m_tasks.count)
        {
            return;
        }
        const Table request = m_tasks.request(m_started++);
        if (const auto index = static_cast<size_t>(&seat - m_seats.data()); index < m_remote)
        {
            m_cluster->Send(
                static_cast<int>(index) + 1,
                Message{Message::Kind::REQUEST, m_tasks.identity, {{"request", request}}}.Pack());
        }
        else
        {
            seat.worker = std::make_unique<Worker>(m_tasks.work, request, m_tasks.split);
        }
    }

    void Handle(Seat& seat, const Message& message)
    {
        switch (message.kind)
        {
        case Message::Kind::PROGRESS:
            seat.share = message.share;
            m_step = message.text;
            break;
        case Message::Kind::EVENTS:
            m_tasks.stage(seat.task, message.tables);
            break;
        case Message::Kind::RESULTS:
            m_tasks.take(seat.task, message.tables);
            break;
        case Message::Kind::REFUSED:
            throw InputError(message.text);
        case Message::Kind::FAILED:
            m_tasks.fail(seat.task, message.text);
            break;
        default:
            break;
        }
        if (message.IsLast())
        {
            ++m_done;
            Fill(seat);
        }
    }

    const Tasks& m_tasks;
    Cluster* m_cluster;
    size_t m_remote;
    std::vector<Seat> m_seats;
    size_t m_started = 0;
    size_t m_done = 0;
    std::string m_step;
};

} // namespace

void
Tasks::Run(size_t jobs, Cluster* cluster) const
{
    Dispatch(*this, jobs, cluster).Run();
}

} // namespace ns3::uwb
