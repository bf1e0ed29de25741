amge_add_library(amge_problem CellType.cpp Mesh.cpp)
target_link_libraries(amge_problem PUBLIC amge_elements)

# From a Problem to a Tpetra matrix.
amge_add_library(amge_assembly
  Assembly.cpp
  assembly/Checks.cpp
  assembly/Condensation.cpp
  assembly/OwnedRows.cpp
  assembly/Partition.cpp
  assembly/RowOwners.cpp)
target_link_libraries(amge_assembly PUBLIC amge_problem)
