# Sets AMGE_TEST_ENVIRONMENT. Open MPI refuses root and more ranks than cores unless told otherwise.
#
# Its jobs share one folder for their files, which a job that ends removes if it is empty, even
# while another is about to use it. Ours is never empty.
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/mpi/kept/kept)
set(AMGE_TEST_ENVIRONMENT
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_orte_top_session_dir=${CMAKE_CURRENT_BINARY_DIR}/mpi
  OPENBLAS_NUM_THREADS=1 SCOTCH_PTHREAD_NUMBER=1)
