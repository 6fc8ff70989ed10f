/* strew-mpi: each rank makes a shard of a config's chunks. They meet in the manifest. */
#include <mpi.h>

#include "cli.h"

int main(int count, char **arguments) {
  int threading = 0;
  int rank = 0;
  int ranks = 1;
  int seat = 0;
  MPI_Comm machine;
  /* MPI's default is to end the job on any error of its own. */
  MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &machine);
  MPI_Comm_rank(machine, &seat);
  MPI_Comm_free(&machine);

  char shard[32];
  snprintf(shard, sizeof shard, "%d/%d", rank, ranks);
  const bool is_run = count > 1 && strew_same_word(arguments[1], "run");
  const int own =
      is_run || rank == 0 ? run_program(count, arguments, is_run ? shard : NULL, seat) : 0;

  /* A rank that left early with an error would have the others killed in the middle of their work.
   */
  int worst = 0;
  MPI_Allreduce(&own, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  MPI_Finalize();
  return worst;
}
