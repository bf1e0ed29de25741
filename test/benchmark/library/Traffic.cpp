// Counts through MPI's profiling interface: these definitions take the place of the library's.

#include "Traffic.hpp"

#include <mpi.h>

#include <utility>

namespace {

MueLuAMGe::Traffic counted;

void countMessage(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  counted.messages += 1;
  counted.bytes += static_cast<double>(count) * size;
}

}  // namespace

MueLuAMGe::Traffic MueLuAMGe::takeTraffic() { return std::exchange(counted, {}); }

int MPI_Send(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
  countMessage(count, type);
  return PMPI_Send(data, count, type, to, tag, comm);
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* request) {
  countMessage(count, type);
  return PMPI_Isend(data, count, type, to, tag, comm, request);
}

int MPI_Issend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
               MPI_Request* request) {
  countMessage(count, type);
  return PMPI_Issend(data, count, type, to, tag, comm, request);
}

int MPI_Allreduce(const void* from, void* to, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Allreduce(from, to, count, type, op, comm);
}

int MPI_Allgatherv(const void* from, int count, MPI_Datatype type, void* to, const int counts[],
                   const int starts[], MPI_Datatype toType, MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Allgatherv(from, count, type, to, counts, starts, toType, comm);
}

int MPI_Allgather(const void* from, int count, MPI_Datatype type, void* to, int toCount,
                  MPI_Datatype toType, MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Allgather(from, count, type, to, toCount, toType, comm);
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Bcast(data, count, type, root, comm);
}

int MPI_Scan(const void* from, void* to, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Scan(from, to, count, type, op, comm);
}

int MPI_Barrier(MPI_Comm comm) {
  counted.collectives += 1;
  return PMPI_Barrier(comm);
}

int MPI_Ibarrier(MPI_Comm comm, MPI_Request* request) {
  counted.collectives += 1;
  return PMPI_Ibarrier(comm, request);
}
