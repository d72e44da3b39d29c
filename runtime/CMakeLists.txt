foreach(folder memory image blocks engine link firmware controller)
  add_subdirectory(${folder})
endforeach()
